#include "42_mesh_shaders/meshlet_renderer.hpp"

#include "12_descriptors/descriptors.hpp"
#include "13_compute_pipeline/compute_pipeline.hpp"
#include "16_push_constants/constants.hpp"
#include "27_storage_buffers/storage.hpp"
#include "41_gpu_driven/scene_renderer.hpp"
#include "common/error.hpp"
#include "shaders/forest.frag.h"
#include "shaders/meshlet.mesh.h"
#include "shaders/meshlet.task.h"

#include <fmt/format.h>

#include <algorithm>

namespace steps {
namespace {

using Shader = vk::ShaderStageFlagBits;

/// The uniform block of meshlets.glsl.
struct CameraBlock {
    SceneView view;
    SceneView cullingView;
    vk::Bool32 cullByFrustum = VK_TRUE;
    vk::Bool32 cullByCone = VK_TRUE;
};
static_assert(offsetof(CameraBlock, cullingView) == 80 && offsetof(CameraBlock, cullByFrustum) == 160);

// [begin bindings]
constexpr vk::DescriptorType storage = vk::DescriptorType::eStorageBuffer;

/// Vulkan guarantees only four storage buffers to each stage, so a binding names only the stages that use it.
constexpr std::array meshletBindings{
    bindingFor(Shader::eTaskEXT, 0, storage),                    // objects
    bindingFor(Shader::eTaskEXT | Shader::eMeshEXT, 1, storage), // meshlets
    bindingFor(Shader::eMeshEXT, 2, storage),                    // vertexIndices
    bindingFor(Shader::eMeshEXT, 3, storage),                    // triangles
    bindingFor(Shader::eMeshEXT, 4, storage),                    // vertices
    bindingFor(Shader::eTaskEXT, 5, storage),                    // the counter
    bindingFor(Shader::eTaskEXT | Shader::eMeshEXT, 6, vk::DescriptorType::eUniformBuffer),
};
// [end bindings]

std::vector<Buffer> uploadMeshletScene(const Gpu& gpu, const MeshletScene& scene) {
    const MeshletMesh& mesh = scene.mesh;
    constexpr std::size_t mostMeshlets = std::size_t{portableTaskCount} * meshletsPerTask;
    if (scene.objects.empty() || mesh.meshlets.empty() || mesh.meshlets.size() > mostMeshlets) {
        throw Error{fmt::format("a scene needs an object, and from 1 to {} meshlets.", mostMeshlets)};
    }
    constexpr BufferUse reading{
        .stages = vk::PipelineStageFlagBits2::eTaskShaderEXT | vk::PipelineStageFlagBits2::eMeshShaderEXT,
        .access = vk::AccessFlagBits2::eShaderStorageRead,
    };
    std::vector<Buffer> buffers;
    for (const std::span<const std::byte> bytes :
         {std::as_bytes(std::span{scene.objects}), std::as_bytes(std::span{mesh.meshlets}),
          std::as_bytes(std::span{mesh.vertexIndices}), std::as_bytes(std::span{mesh.triangles}),
          std::as_bytes(std::span{mesh.vertices})}) {
        if (bytes.size() > gpu.info.limits.maxStorageBufferRange) {
            throw Unsupported{"the scene is too large for this GPU's storage buffers. Use a smaller one."};
        }
        buffers.push_back(uploadBuffer(gpu, bytes, vk::BufferUsageFlagBits::eStorageBuffer, reading));
    }
    return buffers;
}

} // namespace

GpuExtras meshletExtras() {
    GpuExtras extras = gpuDrivenExtras();
    extras.optional.push_back(meshShaders);
    return extras;
}

// [begin pipeline]
GraphicsPipelineBuilder meshletPipeline(std::span<const std::uint32_t> meshShader) {
    // With a mesh shader, Vulkan ignores the vertex input state and the input assembly state.
    GraphicsPipelineBuilder builder;
    builder.addShader(vk::ShaderStageFlagBits::eTaskEXT, shaders::meshletTask);
    builder.addShader(vk::ShaderStageFlagBits::eMeshEXT, meshShader);
    builder.addShader(vk::ShaderStageFlagBits::eFragment, shaders::forestFrag);
    builder.depthStencil = greatestWins;
    return builder;
}
// [end pipeline]

MeshletRenderer::MeshletRenderer(const Gpu& gpu, const MeshletScene& scene, vk::Format colorFormat,
                                 std::size_t framesInFlight)
    : MeshletRenderer{gpu, scene, colorFormat, framesInFlight, meshletPipeline(shaders::meshletMesh)} {}

MeshletRenderer::MeshletRenderer(const Gpu& gpu, const MeshletScene& scene, vk::Format colorFormat,
                                 std::size_t framesInFlight, GraphicsPipelineBuilder builder)
    : gpu_{gpu}, meshletCount_{static_cast<std::uint32_t>(scene.mesh.meshlets.size())},
      objectCount_{static_cast<std::uint32_t>(scene.objects.size())},
      sceneBuffers_{uploadMeshletScene(gpu, scene)}, palette_{gpu, meshletPalette()},
      sets_{gpu, meshletBindings}, range_{pushRange(Shader::eTaskEXT, 0, sizeof(std::uint32_t))},
      layout_{createPipelineLayout(gpu, std::array{sets_.layout(), palette_.layout()}, std::array{range_})},
      depthFormat_{chooseDepthFormat(gpu)}, sky_{gpu, colorFormat, depthFormat_} {
    builder.addColorAttachment(colorFormat);
    builder.depthFormat = depthFormat_;
    pipeline_ = builder.build(gpu, *layout_);

    // Every task workgroup adds to the counter. On a graphics card, that is slow in the CPU's own memory.
    constexpr MemoryNeeds nearTheGpu{.required = vk::MemoryPropertyFlagBits::eHostVisible,
                                     .preferred = vk::MemoryPropertyFlagBits::eDeviceLocal};
    while (slots_.size() < framesInFlight) {
        slots_.push_back({
            .cameras = createBuffer(gpu, alignUp(sizeof(CameraBlock), 16),
                                    vk::BufferUsageFlagBits::eUniformBuffer, cpuWrites),
            .counter =
                createBuffer(gpu, sizeof(std::uint32_t), vk::BufferUsageFlagBits::eStorageBuffer, nearTheGpu),
            .set = sets_.allocate(),
        });
        const Slot& slot = slots_.back();
        for (std::uint32_t binding = 0; binding < sceneBuffers_.size(); ++binding) {
            writeStorageBuffer(gpu, slot.set, binding, sceneBuffers_[binding]);
        }
        writeStorageBuffer(gpu, slot.set, 5, slot.counter);
        writeUniformBuffer(gpu, slot.set, 6, {.buffer = *slot.cameras.handle, .range = VK_WHOLE_SIZE});
    }
}

void MeshletRenderer::resize(vk::Extent2D extent) {
    depth_ = createDepthBuffer(gpu_, depthFormat_, extent);
}

// [begin draws]
std::uint32_t objectsPerDraw(std::uint32_t tasksPerObject) {
    return std::min(portableTaskCount, portableTaskTotal / tasksPerObject);
}

void MeshletRenderer::recordDraws(const vk::raii::CommandBuffer& commands) const {
    const std::uint32_t tasksPerObject = groupCount(meshletCount_, meshletsPerTask);
    const std::uint32_t most = objectsPerDraw(tasksPerObject);
    for (std::uint32_t first = 0; first < objectCount_; first += most) {
        push(commands, *layout_, range_, bytesOf(first));
        commands.drawMeshTasksEXT(tasksPerObject, std::min(most, objectCount_ - first), 1);
    }
}
// [end draws]

void MeshletRenderer::record(const Frame& frame, const SceneView& view, const MeshletCulling& culling) const {
    const vk::raii::CommandBuffer& commands = frame.commands;
    const Slot& slot = slots_.at(frame.slot);
    slot.cameras.memory.write(bytesOf(CameraBlock{.view = view,
                                                  .cullingView = culling.view,
                                                  .cullByFrustum = vk::Bool32{culling.frustum},
                                                  .cullByCone = vk::Bool32{culling.cones}}));
    // [begin record]
    slot.counter.memory.write(bytesOf(std::uint32_t{0}));
    beginRendering(frame, night, depth_.value(), /*farthest=*/0);
    commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline_);
    commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, *layout_, /*firstSet=*/0,
                                {slot.set, palette_.set()}, {});
    recordDraws(commands);
    sky_.draw(commands, view);
    commands.endRendering();

    // The CPU must not read the counter until the task shader has added to it. It also resets the counter.
    const vk::MemoryBarrier2 countedThenRead{
        .srcStageMask = vk::PipelineStageFlagBits2::eTaskShaderEXT,
        .srcAccessMask = vk::AccessFlagBits2::eShaderStorageWrite,
        .dstStageMask = vk::PipelineStageFlagBits2::eHost,
        .dstAccessMask = vk::AccessFlagBits2::eHostRead | vk::AccessFlagBits2::eHostWrite,
    };
    recordBarrier(commands, countedThenRead);
    // [end record]
}

std::uint32_t MeshletRenderer::meshletsKept(std::size_t slot) const {
    std::uint32_t count = 0;
    slots_.at(slot).counter.memory.read(std::as_writable_bytes(std::span{&count, 1}));
    return count;
}

} // namespace steps
