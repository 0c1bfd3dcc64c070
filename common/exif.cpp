#include "common/exif.hpp"

#include <libexif/exif-data.h>

#include <cstring>
#include <memory>

namespace steps {

int exifOrientation(std::span<const std::uint8_t> file) {
    const std::unique_ptr<ExifData, void (*)(ExifData*)> exif{
        exif_data_new_from_data(file.data(), static_cast<unsigned>(file.size())), exif_data_unref};
    const ExifEntry* entry =
        exif ? exif_content_get_entry(exif->ifd[EXIF_IFD_0], EXIF_TAG_ORIENTATION) : nullptr;
    if (entry == nullptr || entry->size < sizeof(ExifShort)) {
        return 1;
    }
    const int orientation = exif_get_short(entry->data, exif_data_get_byte_order(exif.get()));
    return orientation >= 1 && orientation <= 8 ? orientation : 1;
}

Picture turnUpright(Picture picture, int orientation) {
    if (orientation == 1) {
        return picture;
    }
    const bool transposed = orientation >= 5;
    const bool fromRight = orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8;
    const bool fromBottom = orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
    Picture upright{
        .width = transposed ? picture.height : picture.width,
        .height = transposed ? picture.width : picture.height,
        .bytes = std::vector<std::uint8_t>(picture.bytes.size()),
    };
    for (std::size_t y = 0; y < picture.height; ++y) {
        for (std::size_t x = 0; x < picture.width; ++x) {
            const std::size_t column = fromRight ? picture.width - 1 - x : x;
            const std::size_t row = fromBottom ? picture.height - 1 - y : y;
            const std::size_t to = transposed ? column * upright.width + row : row * upright.width + column;
            std::memcpy(&upright.bytes[4 * to], &picture.bytes[4 * (y * picture.width + x)], 4);
        }
    }
    return upright;
}

} // namespace steps
