#pragma once

#include "15_vertex_buffers/mesh.hpp"

namespace steps {

/// A sphere of SolidVertex, with a diameter of 1 and its center at the origin.
Mesh uploadSphere(const Gpu& gpu);

} // namespace steps
