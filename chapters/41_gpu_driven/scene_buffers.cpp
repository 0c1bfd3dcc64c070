#include "41_gpu_driven/scene_buffers.hpp"

#include "16_push_constants/constants.hpp"

namespace steps {

SceneBuffers uploadScene(const Gpu& gpu, const IndexedScene& scene, vk::PipelineStageFlags2 stages) {
    checkScene(scene);
    const auto upload = [&](std::span<const std::byte> bytes) {
        return uploadBuffer(gpu, bytes, vk::BufferUsageFlagBits::eStorageBuffer,
                            {.stages = stages, .access = vk::AccessFlagBits2::eShaderStorageRead});
    };
    // A buffer cannot be empty.
    const PlacedObject unused;
    return {
        .geometry = uploadMesh(gpu, std::as_bytes(std::span{scene.vertices}), scene.indices),
        .meshes = upload(std::as_bytes(std::span{scene.meshes})),
        .objects = upload(scene.objects.empty() ? bytesOf(unused) : std::as_bytes(std::span{scene.objects})),
    };
}

} // namespace steps
