#pragma once

#include "shared/drawing_judge.hpp"

namespace steps::test {

/// Casts a ray for each pixel, and tries every lamp on what it hits. There is no G-buffer here.
[[gnu::weak]] Scene expectedGallery(const Shot& shot, std::uint32_t seed, const Picture& actual);

} // namespace steps::test
