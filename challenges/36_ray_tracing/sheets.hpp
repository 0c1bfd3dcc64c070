#pragma once

#include "36_ray_tracing/structures.hpp"

namespace steps {

/// A floor and two sheets with holes, as instances of one square. Fragment shaders may trace rays in it.
class Sheets {
public:
    /// It waits for the GPU.
    explicit Sheets(const Gpu& gpu);

    [[nodiscard]] vk::AccelerationStructureKHR topLevel() const { return top_.handle(); }

private:
    AccelerationStructure square_;
    AccelerationStructure top_;
};

} // namespace steps
