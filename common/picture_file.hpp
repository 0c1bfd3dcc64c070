// Reads the PNG and JPEG files that people bring.
#pragma once

#include "common/png.hpp"

#include <span>
#include <string>

namespace steps {

/// The largest side that most GPUs take. All of them take 4096.
constexpr std::uint32_t mostPictureSide = 16384;

/// Goes by the contents, whatever the file is called. Any kind comes out as 8-bit RGBA with straight alpha.
/// `name` is for the Error that it throws where the bytes are neither format, damaged or too large.
Picture decodePicture(std::span<const std::uint8_t> bytes, const std::string& name);

/// The same from a file. A photograph is turned upright, as its Exif data says.
Picture readPicture(const std::filesystem::path& file);

} // namespace steps
