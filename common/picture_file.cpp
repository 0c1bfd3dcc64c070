#include "common/picture_file.hpp"

#include "common/error.hpp"
#include "common/exif.hpp"
#include "common/files.hpp"

#include <fmt/format.h>
#include <stb_image.h>

#include <algorithm>
#include <climits>
#include <memory>

namespace steps {
namespace {

/// stb counts bytes in an int.
constexpr std::uintmax_t mostPictureBytes = INT_MAX;

[[noreturn]] void refusePicture(const std::string& name, const std::string& cause) {
    throw Error{fmt::format("cannot read {}: {}", name, cause)};
}

} // namespace

Picture decodePicture(std::span<const std::uint8_t> bytes, const std::string& name) {
    const std::string_view text{reinterpret_cast<const char*>(bytes.data()), bytes.size()};
    const bool isJpeg = text.starts_with("\xFF\xD8");
    if (!isJpeg && !text.starts_with("\x89PNG")) {
        refusePicture(name, "it is not a PNG or JPEG picture. Save it as one of those.");
    }
    // stb makes up the rest of a JPEG that stops early. A whole one has an end mark after its last scan.
    if (isJpeg && text.find("\xFF\xD9", text.rfind("\xFF\xDA")) == std::string_view::npos) {
        refusePicture(name, "it is cut short. Copy or save it again.");
    }

    const int size = static_cast<int>(std::min<std::uintmax_t>(bytes.size(), mostPictureBytes));
    int width = 0;
    int height = 0;
    // Even where it fails, for a picture too large for stb, this may have found the size.
    stbi_info_from_memory(bytes.data(), size, &width, &height, nullptr);
    if (std::max(width, height) > static_cast<int>(mostPictureSide)) {
        refusePicture(name, fmt::format("its size of {}x{} is past the limit of {} a side. Scale it down.",
                                        width, height, mostPictureSide));
    }
    constexpr int channels = 4;
    const std::unique_ptr<stbi_uc, void (*)(void*)> pixels{
        stbi_load_from_memory(bytes.data(), size, &width, &height, nullptr, channels), stbi_image_free};
    if (!pixels) {
        const char* reason = stbi_failure_reason();
        refusePicture(name, fmt::format("it is damaged, cut short or of a rare kind ({}). Save it again.",
                                        reason != nullptr ? reason : "no reason given"));
    }
    return {
        .width = static_cast<std::uint32_t>(width),
        .height = static_cast<std::uint32_t>(height),
        .bytes = {pixels.get(), pixels.get() + std::size_t{channels} * width * height},
    };
}

Picture readPicture(const std::filesystem::path& file) {
    const std::vector<std::uint8_t> bytes = readBytes(file, mostPictureBytes);
    return turnUpright(decodePicture(bytes, file.string()), exifOrientation(bytes));
}

} // namespace steps
