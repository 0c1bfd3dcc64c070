#include "36_ray_tracing/structures.hpp"

#include "07_commands/commands.hpp"
#include "08_synchronization/barriers.hpp"

namespace steps {
namespace {

constexpr vk::PipelineStageFlags2 building = vk::PipelineStageFlagBits2::eAccelerationStructureBuildKHR;

vk::DeviceSize scratchAlignment(const Gpu& gpu) {
    using Limits = vk::PhysicalDeviceAccelerationStructurePropertiesKHR;
    return gpu.physicalDevice.getProperties2<vk::PhysicalDeviceProperties2, Limits>()
        .get<Limits>()
        .minAccelerationStructureScratchOffsetAlignment;
}

} // namespace

// [begin triangles]
vk::AccelerationStructureGeometryKHR describeTriangles(vk::DeviceAddress corners, std::uint32_t cornerCount) {
    const vk::AccelerationStructureGeometryTrianglesDataKHR triangles{
        .vertexFormat = vk::Format::eR32G32B32Sfloat,
        .vertexData = corners,
        .vertexStride = sizeof(glm::vec3),
        .maxVertex = cornerCount - 1,
        .indexType = vk::IndexType::eNoneKHR,
    };
    return {.geometryType = vk::GeometryTypeKHR::eTriangles,
            .geometry = triangles,
            .flags = vk::GeometryFlagBitsKHR::eOpaque};
}
// [end triangles]

// [begin instance]
vk::AccelerationStructureInstanceKHR describeInstance(const SceneObject& object, std::uint32_t number,
                                                      vk::DeviceAddress shape, double seconds) {
    vk::AccelerationStructureInstanceKHR instance{
        .instanceCustomIndex = number,
        .mask = 0xff, // A ray sees the instances whose mask shares a bit with its own.
        .instanceShaderBindingTableRecordOffset = static_cast<std::uint32_t>(object.material),
        .accelerationStructureReference = shape,
    };
    // Vulkan wants three rows here, and glm has four columns.
    const glm::mat4 toWorld = object.toWorld(seconds);
    for (int row = 0; row < 3; ++row) {
        for (int column = 0; column < 4; ++column) {
            instance.transform.matrix[row][column] = toWorld[column][row];
        }
    }
    return instance;
}
// [end instance]

// [begin create]
vk::AccelerationStructureBuildGeometryInfoKHR AccelerationStructure::describeBuild() const {
    const bool top = geometry_.geometryType == vk::GeometryTypeKHR::eInstances;
    return {
        .type = top ? vk::AccelerationStructureTypeKHR::eTopLevel
                    : vk::AccelerationStructureTypeKHR::eBottomLevel,
        .flags = vk::BuildAccelerationStructureFlagBitsKHR::ePreferFastTrace,
        .mode = vk::BuildAccelerationStructureModeKHR::eBuild,
        .geometryCount = 1,
        .pGeometries = &geometry_,
    };
}

AccelerationStructure::AccelerationStructure(const Gpu& gpu,
                                             const vk::AccelerationStructureGeometryKHR& geometry,
                                             std::uint32_t count)
    : geometry_{geometry}, count_{count},
      sizes_{gpu.device.getAccelerationStructureBuildSizesKHR(vk::AccelerationStructureBuildTypeKHR::eDevice,
                                                              describeBuild(), count)},
      storage_{createAddressedBuffer(gpu, sizes_.accelerationStructureSize,
                                     vk::BufferUsageFlagBits::eAccelerationStructureStorageKHR)},
      scratch_{gpu, sizes_.buildScratchSize, scratchAlignment(gpu), vk::BufferUsageFlagBits::eStorageBuffer} {
    handle_ = gpu.device.createAccelerationStructureKHR(
        {.buffer = *storage_.handle, .size = sizes_.accelerationStructureSize, .type = describeBuild().type});
    address_ = gpu.device.getAccelerationStructureAddressKHR({.accelerationStructure = *handle_});
}
// [end create]

// [begin build]
void AccelerationStructure::recordBuild(const vk::raii::CommandBuffer& commands,
                                        vk::PipelineStageFlags2 readers) const {
    vk::AccelerationStructureBuildGeometryInfoKHR build = describeBuild();
    build.dstAccelerationStructure = *handle_;
    build.scratchData.deviceAddress = scratch_.address;
    const vk::AccelerationStructureBuildRangeInfoKHR range{.primitiveCount = count_};
    commands.buildAccelerationStructuresKHR(build, &range);

    // Nothing may read the structure until it is built.
    const vk::MemoryBarrier2 builtThenRead{
        .srcStageMask = building,
        .srcAccessMask = vk::AccessFlagBits2::eAccelerationStructureWriteKHR,
        .dstStageMask = readers,
        .dstAccessMask = vk::AccessFlagBits2::eAccelerationStructureReadKHR,
    };
    recordBarrier(commands, builtThenRead);
}
// [end build]

AlignedBuffer createBuildInput(const Gpu& gpu, vk::DeviceSize size) {
    return {gpu, size, /*alignment=*/16,
            vk::BufferUsageFlagBits::eAccelerationStructureBuildInputReadOnlyKHR};
}

void recordBuildInput(const vk::raii::CommandBuffer& commands, const AlignedBuffer& input,
                      std::span<const std::byte> bytes) {
    input.recordUpdate(commands, bytes);
    // The build must not read its input until that is written. Such a read counts as a shader's.
    const vk::MemoryBarrier2 writtenThenBuilt{
        .srcStageMask = vk::PipelineStageFlagBits2::eAllTransfer,
        .srcAccessMask = vk::AccessFlagBits2::eTransferWrite,
        .dstStageMask = building,
        .dstAccessMask = vk::AccessFlagBits2::eShaderRead,
    };
    recordBarrier(commands, writtenThenBuilt);
}

AccelerationStructure buildShape(const Gpu& gpu, std::span<const glm::vec3> corners,
                                 vk::PipelineStageFlags2 tracers) {
    // The structure keeps its own copy of the triangles.
    const AlignedBuffer input = createBuildInput(gpu, corners.size_bytes());
    const auto count = static_cast<std::uint32_t>(corners.size());
    AccelerationStructure shape{gpu, describeTriangles(input.address, count), count / 3};
    runOnce(gpu, [&](const vk::raii::CommandBuffer& commands) {
        recordBuildInput(commands, input, std::as_bytes(corners));
        shape.recordBuild(commands, building | tracers);
    });
    return shape;
}

} // namespace steps
