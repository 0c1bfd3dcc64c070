#include "36_ray_tracing/tracer.hpp"

#include "07_commands/commands.hpp"
#include "08_synchronization/transition.hpp"
#include "11_images/blit.hpp"
#include "12_descriptors/descriptors.hpp"
#include "12_descriptors/fractal_sets.hpp"
#include "13_compute_pipeline/compute_pipeline.hpp"
#include "16_push_constants/constants.hpp"
#include "27_storage_buffers/storage.hpp"
#include "shaders/rays.comp.h"

namespace steps {
namespace {

constexpr std::array allShapes{Shape::cube, Shape::gem};

struct SceneObjectBlock {
    glm::vec3 color;
    std::uint32_t firstTriangle = 0;
};

struct CameraConstants {
    /// From clip space to a world direction: it leaves out the camera's position.
    glm::mat4 clipToWorld;
    glm::vec3 eye;
    vk::Bool32 shadows = VK_TRUE;
    std::uint32_t bounces = 0;
};

vk::PipelineStageFlags2 tracingStages(const Gpu& gpu) {
    using enum vk::PipelineStageFlagBits2;
    return (gpu.has(rayQueries) ? eComputeShader : eNone) |
           (gpu.has(rayTracingPipelines) ? eRayTracingShaderKHR : eNone);
}

vk::ShaderStageFlags tracingShaders(const Gpu& gpu) {
    using enum vk::ShaderStageFlagBits;
    return gpu.has(rayTracingPipelines) ? eCompute | eRaygenKHR | eMissKHR | eClosestHitKHR : eCompute;
}

Buffer uploadForShaders(const Gpu& gpu, std::span<const std::byte> bytes, vk::PipelineStageFlags2 readers) {
    return uploadBuffer(gpu, bytes, vk::BufferUsageFlagBits::eStorageBuffer,
                        {.stages = readers, .access = vk::AccessFlagBits2::eShaderStorageRead});
}

Buffer uploadObjects(const Gpu& gpu, std::span<const SceneObject> objects, vk::PipelineStageFlags2 readers) {
    const auto cubeTriangles = static_cast<std::uint32_t>(cornersOf(Shape::cube).size() / 3);
    std::vector<SceneObjectBlock> blocks;
    for (const SceneObject& object : objects) {
        blocks.push_back(
            {.color = object.color, .firstTriangle = object.shape == Shape::cube ? 0 : cubeTriangles});
    }
    return uploadForShaders(gpu, std::as_bytes(std::span{blocks}), readers);
}

Buffer uploadNormals(const Gpu& gpu, vk::PipelineStageFlags2 readers) {
    std::vector<glm::vec4> normals;
    for (const Shape shape : allShapes) {
        const std::vector<glm::vec3> corners = cornersOf(shape);
        for (std::size_t at = 0; at < corners.size(); at += 3) {
            normals.emplace_back(glm::cross(corners[at + 1] - corners[at], corners[at + 2] - corners[at]), 0);
        }
    }
    return uploadForShaders(gpu, std::as_bytes(std::span{normals}), readers);
}

} // namespace

Tracer::Tracer(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight,
               std::vector<SceneObject> objects)
    : gpu_{gpu}, objects_{std::move(objects)}, tracers_{tracingStages(gpu)},
      range_{pushRange(tracingShaders(gpu), 0, sizeof(CameraConstants))},
      objectBlocks_{uploadObjects(gpu, objects_, tracers_)}, normals_{uploadNormals(gpu, tracers_)},
      allocator_{gpu,
                 std::array{bindingFor(range_.stageFlags, 0, vk::DescriptorType::eAccelerationStructureKHR),
                            bindingFor(range_.stageFlags, 1, vk::DescriptorType::eStorageImage),
                            bindingFor(range_.stageFlags, 2, vk::DescriptorType::eStorageBuffer),
                            bindingFor(range_.stageFlags, 3, vk::DescriptorType::eStorageBuffer)}},
      layout_{createPipelineLayout(gpu, std::array{allocator_.layout()}, std::array{range_})},
      instances_(objects_.size()) {
    requireBlit(gpu, FractalSets::canvasFormat, targetFormat);
    for (const Shape shape : allShapes) {
        shapes_.push_back(buildShape(gpu, cornersOf(shape), tracers_));
    }
    while (slots_.size() < framesInFlight) {
        addSlot();
    }
    if (gpu.has(rayQueries)) {
        byQueries_ = createComputePipeline(gpu, shaders::raysComp, *layout_);
    }
    if (gpu.has(rayTracingPipelines)) {
        byPipeline_.emplace(gpu, *layout_);
    }
}

// [begin add-slot]
void Tracer::addSlot() {
    AlignedBuffer input = createBuildInput(gpu_, std::span{instances_}.size_bytes());
    const vk::AccelerationStructureGeometryKHR geometry{
        .geometryType = vk::GeometryTypeKHR::eInstances,
        .geometry = vk::AccelerationStructureGeometryInstancesDataKHR{.data = input.address},
    };
    const Slot& slot =
        slots_.emplace_back(Slot{.instances = std::move(input),
                                 .top = {gpu_, geometry, static_cast<std::uint32_t>(objects_.size())},
                                 .set = allocator_.allocate()});

    // A descriptor write has no field for an acceleration structure, so that goes into its pNext chain.
    const vk::AccelerationStructureKHR top = slot.top.handle();
    const vk::WriteDescriptorSetAccelerationStructureKHR which{.accelerationStructureCount = 1,
                                                               .pAccelerationStructures = &top};
    const vk::WriteDescriptorSet write{.pNext = &which,
                                       .dstSet = slot.set,
                                       .dstBinding = 0,
                                       .descriptorCount = 1,
                                       .descriptorType = vk::DescriptorType::eAccelerationStructureKHR};
    gpu_.device.updateDescriptorSets(write, {});
    // [end add-slot]
    writeStorageBuffer(gpu_, slot.set, 2, objectBlocks_);
    writeStorageBuffer(gpu_, slot.set, 3, normals_);
}

void Tracer::resize(vk::Extent2D extent) {
    const vk::ImageUsageFlags usage = vk::ImageUsageFlagBits::eStorage | vk::ImageUsageFlagBits::eTransferSrc;
    canvas_.emplace(
        createAttachment(gpu_, {.format = FractalSets::canvasFormat, .extent = extent, .usage = usage}));
    for (const Slot& slot : slots_) {
        writeStorageImage(gpu_, slot.set, 1, *canvas_->view);
    }
}

// [begin top-level]
void Tracer::recordTopLevel(const Frame& frame) {
    for (std::uint32_t number = 0; number < objects_.size(); ++number) {
        const AccelerationStructure& shape = shapes_[static_cast<std::size_t>(objects_[number].shape)];
        instances_[number] = describeInstance(objects_[number], number, shape.address(), frame.seconds);
    }
    const Slot& slot = slots_[frame.slot];
    recordBuildInput(frame.commands, slot.instances, std::as_bytes(std::span{instances_}));
    slot.top.recordBuild(frame.commands, tracers_);
}
// [end top-level]

void Tracer::record(const Frame& frame, const OrbitCamera& camera, const TraceSwitches& switches) {
    const vk::raii::CommandBuffer& commands = frame.commands;
    const Image& canvas = canvas_.value().image;
    const ImageUse traced{.stages = tracers_,
                          .access = vk::AccessFlagBits2::eShaderStorageWrite,
                          .layout = vk::ImageLayout::eGeneral};
    const CameraConstants constants{
        .clipToWorld =
            glm::inverse(camera.viewToClip(frame.extent) * glm::mat4{glm::mat3{camera.worldToView()}}),
        .eye = camera.eye(),
        .shadows = switches.shadows,
        .bounces = switches.bounces,
    };
    recordTopLevel(frame);
    // The rays must not write the canvas while the last frame's blit reads it.
    recordBarrier(commands,
                  transition(*canvas.handle, wholeColorImage, {.stages = blitSource.stages}, traced));
    push(commands, *layout_, range_, bytesOf(constants));
    if (byPipeline_ && (switches.pipeline || !*byQueries_)) {
        commands.bindDescriptorSets(vk::PipelineBindPoint::eRayTracingKHR, *layout_, 0,
                                    slots_[frame.slot].set, {});
        byPipeline_->record(commands, frame.extent);
    } else {
        commands.bindDescriptorSets(vk::PipelineBindPoint::eCompute, *layout_, 0, slots_[frame.slot].set, {});
        commands.bindPipeline(vk::PipelineBindPoint::eCompute, *byQueries_);
        commands.dispatch(groupCount(frame.extent.width, 8), groupCount(frame.extent.height, 8), 1);
    }
    // The blit must not read the canvas until the rays have written it.
    recordBarrier(commands, transition(*canvas.handle, wholeColorImage, traced, blitSource));
    recordBlit(commands, {.source = canvas, .target = frame.image, .area = {.extent = frame.extent}});
}

} // namespace steps
