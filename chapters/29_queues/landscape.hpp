// An island's shape, and its colors through the year. There is no Vulkan here.
#pragma once

#include "common/glm.hpp"

#include <cstddef>
#include <cstdint>
#include <span>

namespace steps {

/// The land is a square of tiles around the origin, each one unit wide. They are numbered row by row.
constexpr std::uint32_t tilesAcross = 5;
constexpr std::uint32_t tileCount = tilesAcross * tilesAcross;
constexpr std::uint32_t tileTexels = 96;
constexpr std::size_t tileBytes = std::size_t{4} * tileTexels * tileTexels;

/// The corner of the tile that has the smallest x and z.
glm::vec2 tileCorner(std::uint32_t tile);

/// The sea is at 0.
float heightAt(float x, float z);
glm::vec3 normalAt(float x, float z);

/// Fills tileBytes with sRGB pixels, whose rows run along x. Season 0 is summer, and so is season 4.
void paintTile(std::uint32_t tile, std::uint64_t season, std::span<std::byte> pixels);

} // namespace steps
