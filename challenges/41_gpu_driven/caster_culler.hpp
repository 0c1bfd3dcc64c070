#pragma once

#include "38_compute_patterns/kernel.hpp"
#include "common/glm.hpp"

namespace steps {

/// As in cull_casters.comp.
struct CasterList {
    std::uint32_t count = 0;
    /// The whole array, of which the first `count` are used.
    std::vector<std::uint32_t> casters;
};

class CasterCuller {
public:
    /// Each sphere has its center in xyz, and its radius in w. There has to be at least one.
    CasterCuller(const Gpu& gpu, std::span<const glm::vec4> spheres);

    /// Runs the shader with an empty list, whose capacity is at least 1. It waits for the GPU.
    [[nodiscard]] CasterList cull(const glm::mat4& worldToClip, glm::vec3 shadow,
                                  std::uint32_t capacity) const;

private:
    const Gpu& gpu_;
    std::uint32_t sphereCount_;
    Buffer spheres_;
    Kernel kernel_;
    vk::DescriptorSet set_;
};

} // namespace steps
