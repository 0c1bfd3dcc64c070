#include "39_compressed_textures/ktx2.hpp"

#include "common/error.hpp"
#include "common/picture_file.hpp"

#include <fmt/format.h>
#include <vulkan/vulkan_format_traits.hpp>
#include <zlib.h>
#ifdef STEPS_HAS_ZSTD
#include <zstd.h>
#endif

#include <algorithm>
#include <bit>
#include <cstring>

namespace steps {
namespace {

static_assert(std::endian::native == std::endian::little, "The structs below are copied to and from files.");

constexpr std::string_view ktx2Identifier = "\xABKTX 20\xBB\r\n\x1A\n";

enum class Supercompression : std::uint32_t { none = 0, basisLz = 1, zstandard = 2, zlib = 3 };

// [begin header]
struct Ktx2Header {
    std::array<char, 12> identifier{};
    vk::Format format = vk::Format::eUndefined;
    std::uint32_t typeSize = 1;
    std::uint32_t pixelWidth = 0;
    std::uint32_t pixelHeight = 0;
    std::uint32_t pixelDepth = 0;
    std::uint32_t layerCount = 0;
    std::uint32_t faceCount = 1;
    std::uint32_t levelCount = 0;
    Supercompression supercompressionScheme = Supercompression::none;
    // Where to find the data format descriptor, the key/value data and the supercompression's global data.
    std::uint32_t dfdByteOffset = 0;
    std::uint32_t dfdByteLength = 0;
    std::uint32_t kvdByteOffset = 0;
    std::uint32_t kvdByteLength = 0;
    std::uint64_t sgdByteOffset = 0;
    std::uint64_t sgdByteLength = 0;
};

/// The level index follows the header, and has one of these for each level, from level 0 on.
struct Ktx2Level {
    std::uint64_t byteOffset = 0;
    std::uint64_t byteLength = 0;
    std::uint64_t uncompressedByteLength = 0;
};
// [end header]
static_assert(sizeof(Ktx2Header) == 80 && sizeof(Ktx2Level) == 24);

/// The formats of Vulkan 1.0 that a sampler2D reads as colors.
bool holdsColors(vk::Format format) {
    using enum vk::Format;
    if (format <= eUndefined || format > eAstc12x12SrgbBlock ||
        (format >= eD16Unorm && format <= eD32SfloatS8Uint)) {
        return false;
    }
    return !std::string_view{vk::componentNumericFormat(format, 0)}.ends_with("INT");
}

class Ktx2Reader {
public:
    Ktx2Reader(std::span<const std::uint8_t> file, std::string name) : file_{file}, name_{std::move(name)} {}

    // [begin read]
    [[nodiscard]] MipChain read() const {
        const auto header = structAt<Ktx2Header>(0);
        checkKind(header);
        // A height of 0 means a 1D texture. A level count of 0 means that only level 0 is stored.
        MipChain chain{.format = header.format,
                       .extent = {header.pixelWidth, std::max(header.pixelHeight, 1U)}};
        const std::uint32_t levels = std::max(header.levelCount, 1U);
        checkSize(chain, levels);
        for (std::uint32_t level = 0; level < levels; ++level) {
            const auto entry = structAt<Ktx2Level>(sizeof(header) + level * sizeof(Ktx2Level));
            // The GPU will read this many bytes, whatever the file says.
            const std::uint64_t size = levelBytes(chain.format, levelExtent(chain.extent, level));
            if (entry.uncompressedByteLength != size) {
                refuseDamaged(fmt::format("level {} has the wrong size", level));
            }
            chain.levels.push_back(
                unpack(bytesAt(entry.byteOffset, entry.byteLength), header.supercompressionScheme, size));
        }
        return chain;
    }
    // [end read]

private:
    [[noreturn]] void refuse(const std::string& cause, ExitCode code = exitFailed) const {
        throw Error{fmt::format("cannot read {}: {}", name_, cause), code};
    }
    [[noreturn]] void refuseDamaged(const std::string& reason) const {
        refuse(fmt::format("it is damaged or cut short ({}). Copy or save it again.", reason));
    }

    // [begin bounds]
    [[nodiscard]] std::span<const std::uint8_t> bytesAt(std::uint64_t offset, std::uint64_t length) const {
        // The sum offset + length could overflow, so we subtract.
        if (offset > file_.size() || length > file_.size() - offset) {
            refuseDamaged("a part lies past its end");
        }
        return file_.subspan(offset, length);
    }
    // [end bounds]

    template <typename Struct>
    [[nodiscard]] Struct structAt(std::uint64_t offset) const {
        Struct value;
        std::memcpy(static_cast<void*>(&value), bytesAt(offset, sizeof(value)).data(), sizeof(value));
        return value;
    }

    void checkKind(const Ktx2Header& header) const {
        if (!std::ranges::equal(header.identifier, ktx2Identifier)) {
            refuse(
                "it is not KTX version 2. Convert a file of version 1 with `ktx2ktx2`, from KTX-Software.");
        }
        if (header.format == vk::Format::eUndefined) {
            refuse("it has no Vulkan format, so it is probably Basis Universal (ETC1S or UASTC), which we "
                   "cannot decode. Convert it with `ktx transcode --target bc7 in.ktx2 out.ktx2`, from "
                   "KTX-Software.");
        }
        if (!holdsColors(header.format)) {
            refuse(fmt::format(
                "its format {} (number {}) is not a color format of Vulkan 1.0. Encode the original "
                "again, as with `ktx create --format R8G8B8A8_SRGB in.png out.ktx2`.",
                vk::to_string(header.format), static_cast<std::uint32_t>(header.format)));
        }
        if (header.faceCount != 1 || header.layerCount > 1 || header.pixelDepth > 1) {
            refuse("it is a cubemap, an array or a 3D texture, and this chapter shows only 2D textures. Take "
                   "one image out of it with `ktx extract`, from KTX-Software.");
        }
    }

    void checkSize(const MipChain& chain, std::uint32_t levels) const {
        const auto [width, height] = std::pair{chain.extent.width, chain.extent.height};
        if (width == 0 || levels > levelCount(chain.extent)) {
            refuseDamaged(fmt::format("{}x{} cannot have {} levels", width, height, levels));
        }
        if (std::max(width, height) > mostPictureSide) {
            refuse(fmt::format("its size of {}x{} is past the limit of {} a side. Scale it down.", width,
                               height, mostPictureSide));
        }
        std::uint64_t total = 0;
        for (std::uint32_t level = 0; level < levels; ++level) {
            total += levelBytes(chain.format, levelExtent(chain.extent, level));
        }
        if (total > mostTextureBytes) {
            refuse("its texels are past the limit of 2 GB. Scale it down.");
        }
    }

    [[nodiscard]] std::vector<std::byte> unpack(std::span<const std::uint8_t> stored, Supercompression scheme,
                                                std::size_t size) const {
        std::vector<std::byte> bytes;
        bool isWhole = false;
        if (scheme == Supercompression::none) {
            bytes.assign(std::as_bytes(stored).begin(), std::as_bytes(stored).end());
            isWhole = bytes.size() == size;
        } else if (scheme == Supercompression::zlib) {
            bytes.resize(size);
            auto written = static_cast<uLongf>(size);
            isWhole = uncompress(reinterpret_cast<Bytef*>(bytes.data()), &written, stored.data(),
                                 static_cast<uLong>(stored.size())) == Z_OK &&
                      written == size;
        } else if (scheme == Supercompression::zstandard) {
#ifdef STEPS_HAS_ZSTD
            bytes.resize(size);
            isWhole = ZSTD_decompress(bytes.data(), size, stored.data(), stored.size()) == size;
#else
            refuse("this build lacks libzstd. Install it and configure again.", exitUnsupported);
#endif
        } else {
            refuse(fmt::format(
                "its supercompression scheme {} is not Zstandard or zlib. Encode it again with one of those.",
                static_cast<std::uint32_t>(scheme)));
        }
        if (!isWhole) {
            refuseDamaged("a level cannot be unpacked");
        }
        return bytes;
    }

    std::span<const std::uint8_t> file_;
    std::string name_;
};

/// The data format descriptor says again what the format says, for programs that do not know Vulkan. The
/// numbers are from the Khronos Data Format Specification.
std::vector<std::uint32_t> dataFormatDescriptor(vk::Format format) {
    const std::uint32_t blockBytes = vk::blockSize(format);
    // Each sample is: its first bit, its length less 1 and its channel; its position; its lowest and highest
    // value.
    const auto wholeBlock = [&](std::uint32_t channel) {
        return std::vector<std::uint32_t>{(8 * blockBytes - 1) << 16 | channel << 24, 0, 0, UINT32_MAX};
    };
    const auto [colorModel, samples] = [&]() -> std::pair<std::uint32_t, std::vector<std::uint32_t>> {
        switch (format) {
        case vk::Format::eBc1RgbSrgbBlock:
            return {128, wholeBlock(0)};
        case vk::Format::eBc7SrgbBlock:
            return {134, wholeBlock(0)};
        case vk::Format::eEtc2R8G8B8SrgbBlock:
            return {161, wholeBlock(2)};
        case vk::Format::eAstc4x4SrgbBlock:
            return {162, wholeBlock(0)};
        case vk::Format::eR8G8B8A8Srgb:
            return {
                1,
                {0x00070000, 0, 0, 255, 0x01070008, 0, 0, 255, 0x02070010, 0, 0, 255, 0x1F070018, 0, 0, 255}};
        default:
            throw Error{"cannot save " + vk::to_string(format) + " as KTX2. Use one of colorFormats."};
        }
    }();
    const auto blockLength = static_cast<std::uint32_t>(24 + 4 * samples.size());
    const std::uint32_t lastTexel = vk::blockExtent(format)[0] - 1U;
    constexpr std::uint32_t version = 2;
    constexpr std::uint32_t bt709AndSrgb = 1U << 8 | 2U << 16;
    std::vector<std::uint32_t> words{4 + blockLength,
                                     0,
                                     version | blockLength << 16,
                                     colorModel | bt709AndSrgb,
                                     lastTexel | lastTexel << 8,
                                     blockBytes,
                                     0};
    words.insert(words.end(), samples.begin(), samples.end());
    return words;
}

template <typename Item>
std::string_view asText(const std::vector<Item>& items) {
    return {reinterpret_cast<const char*>(items.data()), items.size() * sizeof(Item)};
}

} // namespace

bool isKtx(std::span<const std::uint8_t> file) {
    return std::string_view{reinterpret_cast<const char*>(file.data()), file.size()}.starts_with(
        ktx2Identifier.substr(0, 4));
}

MipChain decodeKtx2(std::span<const std::uint8_t> file, const std::string& name) {
    return Ktx2Reader{file, name}.read();
}

std::string encodeKtx2(const MipChain& chain) {
    const std::vector<std::uint32_t> descriptor = dataFormatDescriptor(chain.format);
    std::vector<Ktx2Level> index(chain.levels.size());
    Ktx2Header header{
        .format = chain.format,
        .pixelWidth = chain.extent.width,
        .pixelHeight = chain.extent.height,
        .levelCount = static_cast<std::uint32_t>(index.size()),
        .dfdByteOffset = static_cast<std::uint32_t>(sizeof(Ktx2Header) + asText(index).size()),
        .dfdByteLength = descriptor.front(),
    };
    std::ranges::copy(ktx2Identifier, header.identifier.begin());

    std::string file(header.dfdByteOffset, '\0');
    file += asText(descriptor);
    // The smallest level is stored first, and each level starts at a multiple of the block's size.
    const std::size_t alignment = vk::blockSize(chain.format);
    file.resize((file.size() + alignment - 1) / alignment * alignment);
    for (std::size_t level = index.size(); level-- > 0;) {
        const std::size_t size = chain.levels[level].size();
        index[level] = {.byteOffset = file.size(), .byteLength = size, .uncompressedByteLength = size};
        file += asText(chain.levels[level]);
    }
    std::memcpy(file.data(), &header, sizeof(header));
    return file.replace(sizeof(header), asText(index).size(), asText(index));
}

} // namespace steps
