#pragma once

#include "15_vertex_buffers/mesh.hpp"

namespace steps {

/// Of SolidVertex, with a diameter of 1 and its center at the origin.
Mesh uploadSphere(const Gpu& gpu);

} // namespace steps
