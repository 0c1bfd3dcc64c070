#pragma once

#include "36_ray_tracing/aligned_buffer.hpp"
#include "36_ray_tracing/garden.hpp"

namespace steps {

/// Opaque triangles with no indices, whose corners are glm::vec3.
vk::AccelerationStructureGeometryKHR describeTriangles(vk::DeviceAddress corners, std::uint32_t cornerCount);

/// Describes an object as an instance of the bottom-level structure at `shape`. Shaders know it by `number`.
vk::AccelerationStructureInstanceKHR describeInstance(const SceneObject& object, std::uint32_t number,
                                                      vk::DeviceAddress shape, double seconds);

/// An acceleration structure of either level, with the buffers that it lives in and is built with.
class AccelerationStructure {
public:
    /// `count` is that of the triangles or the instances. What `geometry` points to is read at each build.
    AccelerationStructure(const Gpu& gpu, const vk::AccelerationStructureGeometryKHR& geometry,
                          std::uint32_t count);

    [[nodiscard]] vk::AccelerationStructureKHR handle() const { return *handle_; }
    [[nodiscard]] vk::DeviceAddress address() const { return address_; }

    /// Records the build, followed by a barrier for the stages `readers`.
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

/// Creates a buffer for a build's input: vertices or instances.
AlignedBuffer createBuildInput(const Gpu& gpu, vk::DeviceSize size);

/// Records the filling of that buffer, followed by a barrier for the build.
void recordBuildInput(const vk::raii::CommandBuffer& commands, const AlignedBuffer& input,
                      std::span<const std::byte> bytes);

/// Builds a bottom-level structure, and waits for the GPU. A top-level build may use it at once.
AccelerationStructure buildShape(const Gpu& gpu, std::span<const glm::vec3> corners,
                                 vk::PipelineStageFlags2 tracers);

} // namespace steps
