#include "common/png.hpp"

#include "common/error.hpp"
#include "common/files.hpp"

#include <stb_image.h>
#include <stb_image_write.h>

#include <climits>
#include <memory>
#include <string>

namespace steps {

constexpr int pngChannels = 4;

Picture readPng(const std::filesystem::path& file) {
    const std::string encoded = readFile(file);
    int width = 0;
    int height = 0;
    const std::unique_ptr<stbi_uc, void (*)(void*)> pixels{
        stbi_load_from_memory(reinterpret_cast<const stbi_uc*>(encoded.data()),
                              static_cast<int>(encoded.size()), &width, &height, nullptr, pngChannels),
        stbi_image_free};
    if (!pixels) {
        throw Error{"cannot read " + file.string() + ": it is not a whole PNG file. Save it again as PNG."};
    }
    return {
        .width = static_cast<std::uint32_t>(width),
        .height = static_cast<std::uint32_t>(height),
        .bytes = {pixels.get(), pixels.get() + std::size_t{pngChannels} * width * height},
    };
}

void writePng(const std::filesystem::path& file, const Picture& picture) {
    std::string encoded;
    const auto append = [](void* text, void* bytes, int size) {
        static_cast<std::string*>(text)->append(static_cast<const char*>(bytes), size);
    };
    // stb counts bytes in an int.
    if (picture.bytes.size() > INT_MAX / 4 * 3 ||
        stbi_write_png_to_func(append, &encoded, static_cast<int>(picture.width),
                               static_cast<int>(picture.height), pngChannels, picture.bytes.data(), 0) == 0) {
        throw Error{"cannot write " + file.string() + ": the picture is too large. Try a smaller size."};
    }
    writeFile(file, encoded);
}

} // namespace steps
