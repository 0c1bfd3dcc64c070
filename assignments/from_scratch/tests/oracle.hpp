#pragma once

#include "oracles/scene.hpp"
#include "scenes.hpp"

namespace steps::test {

/// Casts a ray at every triangle. Frames count from 0. The picture has to outlive the result.
[[gnu::weak]] Scene expectedScene(const SceneFile& file, std::uint32_t frame, const Picture& actual);

} // namespace steps::test
