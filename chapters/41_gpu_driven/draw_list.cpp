#include "41_gpu_driven/draw_list.hpp"

#include "27_storage_buffers/storage.hpp"

#include <algorithm>
#include <cstring>

namespace steps {

IndirectMethod chooseIndirectMethod(const Gpu& gpu) {
    // Without multiDrawIndirect, the limit maxDrawIndirectCount may be 1, which holds for both kinds of call.
    if (!gpu.has(multiDraw)) {
        return IndirectMethod::single;
    }
    return gpu.has(indirectCount) ? IndirectMethod::count : IndirectMethod::multiple;
}

IndirectDrawList createDrawList(const Gpu& gpu, const IndexedScene& scene) {
    // [begin batches]
    std::vector<std::uint32_t> objectsOfMesh(scene.meshes.size());
    for (const PlacedObject& object : scene.objects) {
        ++objectsOfMesh[object.mesh];
    }
    // All objects of a mesh may choose the same level, so each level needs room for all of them.
    std::vector<Batch> batches;
    std::uint32_t room = 0;
    for (std::size_t mesh = 0; mesh < scene.meshes.size(); ++mesh) {
        for (std::uint32_t level = 0; level < mostLods; ++level) {
            batches.push_back({.firstInstance = room, .instanceCount = 0});
            room += level < scene.meshes[mesh].lodCount ? objectsOfMesh[mesh] : 0;
        }
    }
    // [end batches]

    using enum vk::BufferUsageFlagBits;
    using Stage = vk::PipelineStageFlagBits2;
    using Access = vk::AccessFlagBits2;
    const std::span<const std::byte> batchBytes = std::as_bytes(std::span{batches});
    const auto createIndirect = [&](std::size_t size) {
        return uploadBuffer(
            gpu, std::vector<std::byte>(size), eStorageBuffer | eIndirectBuffer | eTransferSrc,
            {.stages = Stage::eDrawIndirect | Stage::eCopy | Stage::eClear,
             .access = Access::eIndirectCommandRead | Access::eTransferRead | Access::eTransferWrite});
    };
    return {
        .emptyBatches = uploadBuffer(gpu, batchBytes, eTransferSrc,
                                     {.stages = Stage::eCopy, .access = Access::eTransferRead}),
        .batches = createBuffer(gpu, batchBytes.size(), eStorageBuffer | eTransferDst, gpuOnly),
        .instances = createBuffer(gpu, std::max(room, 1U) * sizeof(DrawInstance),
                                  eStorageBuffer | eVertexBuffer | eTransferSrc, gpuOnly),
        .draws = createIndirect(batches.size() * sizeof(vk::DrawIndexedIndirectCommand)),
        .drawCount = createIndirect(sizeof(std::uint32_t)),
        .mostDraws = static_cast<std::uint32_t>(batches.size()),
    };
}

// [begin draw]
void recordDraws(const vk::raii::CommandBuffer& commands, const IndirectDrawList& list,
                 IndirectMethod method) {
    constexpr std::uint32_t stride = sizeof(vk::DrawIndexedIndirectCommand);
    constexpr vk::DeviceSize start = 0;
    commands.bindVertexBuffers(/*firstBinding=*/1, *list.instances.handle, start);
    switch (method) {
    case IndirectMethod::count:
        commands.drawIndexedIndirectCount(*list.draws.handle, start, *list.drawCount.handle, start,
                                          list.mostDraws, stride);
        break;
    case IndirectMethod::multiple:
        // The commands that are not used are zero, and so draw nothing.
        commands.drawIndexedIndirect(*list.draws.handle, start, list.mostDraws, stride);
        break;
    case IndirectMethod::single:
        for (vk::DeviceSize draw = 0; draw < list.mostDraws; ++draw) {
            commands.drawIndexedIndirect(*list.draws.handle, draw * stride, 1, stride);
        }
        break;
    }
}
// [end draw]

std::vector<vk::DrawIndexedIndirectCommand> downloadDraws(const Gpu& gpu, const IndirectDrawList& list) {
    // A pass clears both buffers, and then a shader writes parts of them.
    constexpr BufferUse written{
        .stages = vk::PipelineStageFlagBits2::eClear | vk::PipelineStageFlagBits2::eComputeShader,
        .access = vk::AccessFlagBits2::eTransferWrite | vk::AccessFlagBits2::eShaderStorageWrite,
    };
    const std::vector<std::byte> bytes = downloadBuffer(gpu, list.draws, written);
    std::vector<vk::DrawIndexedIndirectCommand> draws(list.mostDraws);
    std::memcpy(static_cast<void*>(draws.data()), bytes.data(), bytes.size());
    draws.resize(std::min(downloadWords(gpu, list.drawCount, written).front(), list.mostDraws));
    return draws;
}

} // namespace steps
