// What has to be done to a file before tinygltf can be trusted with it.
#pragma once

#include <span>

namespace steps::gltf {

bool isBinary(std::span<const char> file);

/// Throws for what would crash tinygltf, and rewrites in place what it would misread.
void screenFile(std::span<char> file);

} // namespace steps::gltf
