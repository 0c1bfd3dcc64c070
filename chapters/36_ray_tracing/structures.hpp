#pragma once

#include "36_ray_tracing/aligned_buffer.hpp"
#include "36_ray_tracing/garden.hpp"

namespace steps {

/// Opaque triangles with no indices, whose corners are glm::vec3.
vk::AccelerationStructureGeometryKHR describeTriangles(vk::DeviceAddress corners, std::uint32_t cornerCount);

/// The thing that shaders know by `number`, as an instance of the bottom-level structure at `shape`.
vk::AccelerationStructureInstanceKHR describeInstance(const Thing& thing, std::uint32_t number,
                                                      vk::DeviceAddress shape, double seconds);

/// An acceleration structure of either level, with the buffers that it lives in and is built with.
class Structure {
public:
    /// `count` is that of the triangles or the instances. What `geometry` points to is read at each build.
    Structure(const Gpu& gpu, const vk::AccelerationStructureGeometryKHR& geometry, std::uint32_t count);

    [[nodiscard]] vk::AccelerationStructureKHR handle() const { return *handle_; }
    [[nodiscard]] vk::DeviceAddress address() const { return address_; }

    /// With a barrier after it, for `readers`.
    void recordBuild(const vk::raii::CommandBuffer& commands, vk::PipelineStageFlags2 readers) const;

private:
    [[nodiscard]] vk::AccelerationStructureBuildGeometryInfoKHR describeBuild() const;

    vk::AccelerationStructureGeometryKHR geometry_;
    std::uint32_t count_;
    vk::AccelerationStructureBuildSizesInfoKHR sizes_;
    AddressedBuffer storage_;
    AlignedBuffer scratch_;
    vk::raii::AccelerationStructureKHR handle_{nullptr};
    vk::DeviceAddress address_ = 0;
};

/// Room for what a build reads.
AlignedBuffer createBuildInput(const Gpu& gpu, vk::DeviceSize size);

/// Fills that, with a barrier after it.
void recordBuildInput(const vk::raii::CommandBuffer& commands, const AlignedBuffer& input,
                      std::span<const std::byte> bytes);

/// A bottom-level structure, which may be built on at once. It waits for the GPU.
Structure buildShape(const Gpu& gpu, std::span<const glm::vec3> corners, vk::PipelineStageFlags2 tracers);

} // namespace steps
