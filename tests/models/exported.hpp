// Small glTF files in the forms that animation tools and optimizers write.
#pragma once

#include "models/writer.hpp"

#include <optional>

namespace steps::test {

/// The square, shown by node 0 with a skin and by node 3 without. The skin's joints are node 1 and its
/// parent, node 2. It has two morph targets, and a clip with every kind of channel and interpolation.
GltfFile animatedFile();

/// The square with normals and tangents, and a morph target for the tangents. Its normal map uses the first
/// set of coordinates, and its occlusion map the second. Nodes 1 to 3 have a directional, a point and a spot
/// light, and are children of node 4, which scales by 2.
GltfFile litFile();

/// The square with a picture of two pixels, opaque red and half-transparent blue, which is WebP only.
GltfFile webpFile();

// The square with texture coordinates and colors. There is none in a build that lacks the library.
GltfFile uncompressedFile();
std::optional<GltfFile> dracoFile();
/// Its positions have a filter, and a second primitive draws its corners as points.
std::optional<GltfFile> meshoptFile();

} // namespace steps::test
