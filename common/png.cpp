#include "common/png.hpp"

#include "common/error.hpp"
#include "common/files.hpp"

#include <png.h>

#include <string>

namespace steps {

void writePng(const std::filesystem::path& file, const Picture& picture) {
    png_image image{.version = PNG_IMAGE_VERSION,
                    .width = picture.width,
                    .height = picture.height,
                    .format = PNG_FORMAT_RGBA};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    std::string encoded(size, '\0');
    if (png_image_write_to_memory(&image, encoded.data(), &size, /*convert_to_8_bit=*/0, picture.bytes.data(),
                                  /*row_stride=*/0, /*colormap=*/nullptr) == 0) {
        throw Error{"cannot write " + file.string() + ": " + image.message + ". Try a smaller size."};
    }
    encoded.resize(size);
    saveFile(file, encoded);
}

} // namespace steps
