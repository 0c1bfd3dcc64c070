#include "document.hpp"

#include "common/files.hpp"
#include "compression.hpp"
#include "screening.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <limits>

namespace steps::gltf {
namespace {

namespace fs = std::filesystem;

constexpr std::array<std::string_view, 5> knownExtensions{"EXT_texture_webp", "KHR_lights_punctual",
                                                          "KHR_materials_unlit", "KHR_mesh_quantization",
                                                          "KHR_texture_transform"};

/// Lower case, and with a space for each plus, which is what tinygltf makes of a plus.
std::u8string loosely(std::u8string name) {
    for (char8_t& letter : name) {
        letter = letter == u8'+' ? u8' ' : letter < 128 ? static_cast<char8_t>(std::tolower(letter)) : letter;
    }
    return name;
}

/// The files that a model names, which lie relative to it.
struct Neighbors {
    fs::path folder;
    std::uint64_t bytesRead = 0;

    /// A model from Windows may have backslashes, or another letter case than its files.
    [[nodiscard]] fs::path find(std::string name) const {
        std::ranges::replace(name, '\\', '/');
        std::error_code ignored;
        fs::path found = folder;
        for (const fs::path& step : fs::path{std::u8string{name.begin(), name.end()}}) {
            fs::path next = found / step;
            if (!fs::exists(next, ignored)) {
                for (const fs::directory_entry& entry : fs::directory_iterator{found, ignored}) {
                    if (loosely(entry.path().filename().u8string()) == loosely(step.u8string())) {
                        next = entry.path();
                    }
                }
            }
            found = next;
        }
        return found;
    }

    std::vector<std::uint8_t> read(const fs::path& file) {
        std::vector<std::uint8_t> bytes = readBytes(file, mostFileBytes);
        bytesRead += bytes.size();
        requireWithinLimit(bytesRead, mostFileBytes, "bytes in its files");
        return bytes;
    }
};

/// A template, since only newer versions of tinygltf ask for a file's size.
template <typename Callbacks = tinygltf::FsCallbacks>
Callbacks callbacksFor(Neighbors& neighbors) {
    Callbacks callbacks{};
    callbacks.user_data = &neighbors;
    callbacks.ExpandFilePath = [](const std::string& name, void*) { return name; };
    callbacks.FileExists = [](const std::string& name, void* user) {
        std::error_code ignored;
        return fs::exists(static_cast<Neighbors*>(user)->find(name), ignored);
    };
    callbacks.ReadWholeFile = [](std::vector<std::uint8_t>* bytes, std::string*, const std::string& name,
                                 void* user) {
        Neighbors& files = *static_cast<Neighbors*>(user);
        *bytes = files.read(files.find(name));
        return true;
    };
    callbacks.WriteWholeFile = tinygltf::WriteWholeFile;
    if constexpr (requires { callbacks.GetFileSizeInBytes; }) {
        callbacks.GetFileSizeInBytes = [](std::size_t* size, std::string*, const std::string& name,
                                          void* user) {
            std::error_code error;
            *size = fs::file_size(static_cast<Neighbors*>(user)->find(name), error);
            return !error;
        };
    }
    return callbacks;
}

/// Leaves the decoding for later, when we know which pictures are used. tinygltf has not checked that a
/// buffer view lies within its buffer, so those bytes must not be touched here.
bool keepEncoded(tinygltf::Image* image, int /*index*/, std::string* /*error*/, std::string* /*warning*/,
                 int /*width*/, int /*height*/, const unsigned char* bytes, int size, void* /*user*/) {
    if (image->bufferView == absent) {
        image->image.assign(bytes, bytes + size);
    }
    return true;
}

bool isKnown(const std::string& extension) {
    return std::ranges::count(knownExtensions, extension) > 0 || (hasDraco && extension == dracoExtension) ||
           (hasMeshopt && std::ranges::count(meshoptExtensions, extension) > 0);
}

/// What the user can do about a required extension that we lack, if we know. It ends a sentence.
std::string_view adviceFor(const std::string& extension) {
    if (extension == dracoExtension) {
        return ". Install the Draco library, and configure again.";
    }
    if (std::ranges::count(meshoptExtensions, extension) > 0) {
        return ". Install the meshoptimizer library, and configure again.";
    }
    return extension == "KHR_texture_basisu"
               ? ". Turn its Basis Universal textures into PNG, with: gltf-transform ktxdecompress IN OUT."
               : "";
}

void checkVersionAndExtensions(const Document& document, std::vector<std::string>& notices) {
    const std::string& version = document.asset.version;
    if (!version.empty() && !version.starts_with("2")) {
        throw Error{fmt::format("it is glTF {}, not glTF 2", tidy(version))};
    }
    for (const std::string& name : document.extensionsRequired) {
        if (!isKnown(name)) {
            throw Error{fmt::format("it requires the extension {}, which this program lacks{}", tidy(name),
                                    adviceFor(name))};
        }
    }
    for (const std::string& name : document.extensionsUsed) {
        if (!isKnown(name)) {
            notices.push_back(fmt::format("it is shown without its extension {}", tidy(name)));
        }
    }
}

} // namespace

Document openDocument(const fs::path& file, std::vector<std::string>& notices) {
    Neighbors neighbors{.folder = fs::absolute(file).parent_path()};
    std::vector<std::uint8_t> bytes = neighbors.read(file);
    screenFile(bytes);
    const std::span<char> text{reinterpret_cast<char*>(bytes.data()), bytes.size()};

    tinygltf::TinyGLTF parser;
    parser.SetFsCallbacks(callbacksFor(neighbors));
    parser.SetImageLoader(keepEncoded, nullptr);
    Document document;
    std::string error;
    std::string warning;
    const auto size = static_cast<unsigned>(bytes.size());
    const bool parsed = isBinary(text)
                            ? parser.LoadBinaryFromMemory(&document, &error, &warning, bytes.data(), size)
                            : parser.LoadASCIIFromString(&document, &error, &warning, text.data(), size, "");

    // The version and the extensions are checked first, since either may be why the parsing failed.
    checkVersionAndExtensions(document, notices);
    if (!parsed) {
        throw Error{error.empty() && warning.empty() ? "it is not valid glTF" : tidy(error + warning)};
    }
    if (!error.empty()) {
        notices.push_back("a part of it could not be read: " + tidy(error));
    }
    decodeMeshopt(document);
    decodeDraco(document);
    return document;
}

void requireWithinLimit(std::uint64_t count, std::uint64_t most, std::string_view what) {
    if (count > most) {
        throw Error{fmt::format("it has {} {} or more, which is past the limit of {}", count, what, most)};
    }
}

void requireNumbers(const std::vector<double>& numbers, std::size_t count, std::string_view what) {
    const auto fits = [](double number) { return std::abs(number) <= std::numeric_limits<float>::max(); };
    if (numbers.size() != count || !std::ranges::all_of(numbers, fits)) {
        throw Error{fmt::format("{} has to be {} number(s) that fit in a float", what, count)};
    }
}

std::span<const std::uint8_t> bytesOfView(const Document& document, int index) {
    const tinygltf::BufferView& view = itemAt(document.bufferViews, index, "buffer view");
    const std::span<const std::uint8_t> buffer = itemAt(document.buffers, view.buffer, "buffer").data;
    // The offset and the length are not added, since their sum could overflow.
    if (view.byteOffset > buffer.size() || view.byteLength > buffer.size() - view.byteOffset) {
        throw Error{fmt::format("buffer view {} reaches past the end of its buffer", index)};
    }
    return buffer.subspan(view.byteOffset, view.byteLength);
}

int addBuffer(Document& document, std::vector<std::uint8_t> bytes) {
    document.buffers.emplace_back().data = std::move(bytes);
    return static_cast<int>(document.buffers.size()) - 1;
}

int wholeNumberIn(const tinygltf::Value& object, const std::string& name) {
    if (!object.Has(name) || !object.Get(name).IsInt() || object.Get(name).GetNumberAsInt() < 0) {
        throw Error{fmt::format("an extension's {} is missing, or is not a whole number", tidy(name))};
    }
    return object.Get(name).GetNumberAsInt();
}

std::string tidy(std::string message) {
    constexpr std::size_t longest = 200;
    std::ranges::replace_if(message, [](unsigned char letter) { return letter < ' '; }, ' ');
    message.erase(message.find_last_not_of(" .") + 1);
    if (message.starts_with("[json.exception")) {
        message = "it is not glTF, or it is damaged or cut short:" + message.substr(message.find(']') + 1);
    }
    return message.size() > longest ? message.substr(0, longest) + " [...]" : message;
}

void addNotice(std::vector<std::string>& notices, const std::string& notice) {
    if (std::ranges::count(notices, notice) == 0) {
        notices.push_back(notice);
    }
}

} // namespace steps::gltf
