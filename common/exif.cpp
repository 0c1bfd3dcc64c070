#include "common/exif.hpp"

#include <algorithm>
#include <cstring>

namespace steps {
namespace {

/// Reads whole numbers. What lies past the end counts as zeros.
struct NumberReader {
    std::span<const std::uint8_t> bytes;
    bool bigEndian = true;

    [[nodiscard]] std::size_t at(std::size_t offset, std::size_t size) const {
        std::size_t number = 0;
        for (std::size_t index = 0; index < size; ++index) {
            const std::size_t place = offset + (bigEndian ? index : size - 1 - index);
            number = 256 * number + (place < bytes.size() ? bytes[place] : 0);
        }
        return number;
    }
};

/// Exif data is a small TIFF file: a header, and a directory with 12 bytes to an entry.
int orientationInTiff(std::span<const std::uint8_t> bytes) {
    constexpr std::size_t orientationTag = 0x0112;
    const NumberReader tiff{.bytes = bytes, .bigEndian = !bytes.empty() && bytes[0] == 'M'};
    const std::size_t directory = tiff.at(4, 4);
    for (std::size_t index = 0; index < tiff.at(directory, 2); ++index) {
        const std::size_t entry = directory + 2 + 12 * index;
        const std::size_t value = tiff.at(entry + 8, 2);
        if (tiff.at(entry, 2) == orientationTag && value >= 1 && value <= 8) {
            return static_cast<int>(value);
        }
    }
    return 1;
}

} // namespace

int exifOrientation(std::span<const std::uint8_t> file) {
    constexpr std::size_t startOfImage = 0xFFD8;
    constexpr std::size_t startOfScan = 0xFFDA;
    constexpr std::size_t application1 = 0xFFE1;
    constexpr std::size_t exif = 0x45786966;
    const NumberReader jpeg{.bytes = file};
    if (jpeg.at(0, 2) != startOfImage) {
        return 1;
    }
    // Each segment has a mark and a length.
    for (std::size_t at = 2; at + 10 < file.size() && jpeg.at(at, 2) != startOfScan;
         at += 2 + jpeg.at(at + 2, 2)) {
        if (jpeg.at(at, 2) == application1 && jpeg.at(at + 4, 4) == exif) {
            return orientationInTiff(file.subspan(at + 10));
        }
    }
    return 1;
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
