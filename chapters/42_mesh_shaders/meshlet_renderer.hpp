#pragma once

#include "10_buffers/buffer.hpp"
#include "12_descriptors/set_allocator.hpp"
#include "14_graphics_pipeline/graphics_pipeline.hpp"
#include "18_depth_stencil/depth.hpp"
#include "41_gpu_driven/forest_sky.hpp"
#include "41_gpu_driven/texture_table.hpp"
#include "42_mesh_shaders/meshlet_scene.hpp"

namespace steps {

// [begin features]
inline const FeatureSet meshShaders{
    .name = "task and mesh shaders",
    .extensions = {VK_EXT_MESH_SHADER_EXTENSION_NAME},
    .features = {&vk::PhysicalDeviceMeshShaderFeaturesEXT::taskShader,
                 &vk::PhysicalDeviceMeshShaderFeaturesEXT::meshShader},
};
// [end features]

/// Chapter 41's features, with meshShaders as an optional one.
GpuExtras meshletExtras();

// [begin limits]
/// The meshlets that one task workgroup tests, as in meshlets.glsl.
constexpr std::uint32_t meshletsPerTask = 32;

/// Every GPU with task shaders allows a draw this many workgroups along each axis, and this many in all.
constexpr std::uint32_t portableTaskCount = 65'535;
constexpr std::uint32_t portableTaskTotal = 1U << 22;
// [end limits]

/// The most objects that one draw can have on every GPU. `tasksPerObject` is from 1 to portableTaskCount.
std::uint32_t objectsPerDraw(std::uint32_t tasksPerObject);

/// The shaders and the fixed-function state. MeshletRenderer adds the attachments.
GraphicsPipelineBuilder meshletPipeline(std::span<const std::uint32_t> meshShader);

/// What the task shader culls, and for which camera.
struct MeshletCulling {
    SceneView view;
    bool frustum = true;
    bool cones = true;
};

/// Culls meshlets in a task shader, and draws them with a mesh shader. The GPU has to have meshShaders.
class MeshletRenderer {
public:
    /// The scene is copied to the GPU. It has to have an object and a meshlet.
    MeshletRenderer(const Gpu& gpu, const MeshletScene& scene, vk::Format colorFormat,
                    std::size_t framesInFlight);
    /// With a pipeline of your own, whose shaders include meshlets.glsl.
    MeshletRenderer(const Gpu& gpu, const MeshletScene& scene, vk::Format colorFormat,
                    std::size_t framesInFlight, GraphicsPipelineBuilder builder);

    /// Call it before the first frame, and while the GPU is idle.
    void resize(vk::Extent2D extent);

    /// Uses the frame's image as a colorTarget.
    void record(const Frame& frame, const SceneView& view, const MeshletCulling& culling) const;

    /// How many meshlets a slot's last frame kept. The GPU has to have finished that frame.
    [[nodiscard]] std::uint32_t meshletsKept(std::size_t slot) const;

private:
    struct Slot {
        Buffer cameras;
        Buffer counter;
        vk::DescriptorSet set;
    };

    void recordDraws(const vk::raii::CommandBuffer& commands) const;

    const Gpu& gpu_;
    std::uint32_t meshletCount_;
    std::uint32_t objectCount_;
    /// The storage buffers that never change, in the order of their bindings.
    std::vector<Buffer> sceneBuffers_;
    TextureTable palette_;
    SetAllocator sets_;
    std::vector<Slot> slots_;
    /// One std::uint32_t for the task shader: the number of the draw's first object.
    vk::PushConstantRange range_;
    vk::raii::PipelineLayout layout_;
    vk::Format depthFormat_;
    vk::raii::Pipeline pipeline_{nullptr};
    std::optional<Attachment> depth_;
    ForestSky sky_;
};

} // namespace steps
