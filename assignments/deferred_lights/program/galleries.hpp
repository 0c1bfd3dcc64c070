#pragma once

#include "deferred_lights/gallery.hpp"

namespace steps {

/// "exhibition" has everything. Each of the others is about one line of the rubric.
Gallery makeGallery(const std::string& scene, std::uint32_t seed);

} // namespace steps
