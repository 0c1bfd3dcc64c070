// A camera stores its pixels as the sensor lay, and notes which way was up.
#pragma once

#include "common/png.hpp"

#include <span>

namespace steps {

/// From 1 to 8, as Exif numbers them. It is 1, for upright, where the file is no JPEG or does not say.
int exifOrientation(std::span<const std::uint8_t> file);

Picture turnUpright(Picture picture, int orientation);

} // namespace steps
