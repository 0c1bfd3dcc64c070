#pragma once

#include "42_mesh_shaders/meshlet_scene.hpp"

namespace steps {

/// A closed tube in the shape of a trefoil knot, around the origin. It has a radius of less than 4.
LodGeometry makeKnot();

/// `count` knots that do not touch. The first is at the origin, and the others lie in a spiral around it.
MeshletScene makeKnots(std::uint32_t count);

} // namespace steps
