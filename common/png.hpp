#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

namespace steps {

/// Four bytes a pixel (red, green, blue, alpha), row by row from the top left, with no padding.
struct Picture {
    std::uint32_t width = 0;
    std::uint32_t height = 0;
    std::vector<std::uint8_t> bytes;
};

void writePng(const std::filesystem::path& file, const Picture& picture);

} // namespace steps
