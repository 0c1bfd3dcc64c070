#pragma once

#include "10_buffers/buffer.hpp"
#include "41_gpu_driven/scene.hpp"

namespace steps {

// [begin features]
/// Lets an indirect draw start at an instance other than 0. This chapter requires it.
inline const FeatureSet indirectFirstInstance{
    .name = "drawIndirectFirstInstance",
    .features = {&vk::PhysicalDeviceFeatures::drawIndirectFirstInstance},
};

/// Lets one call make many draws. It is optional.
inline const FeatureSet multiDraw{
    .name = "multiDrawIndirect",
    .features = {&vk::PhysicalDeviceFeatures::multiDrawIndirect},
};

/// Lets a call read the number of its draws from a buffer. It is optional too.
inline const FeatureSet indirectCount{
    .name = "drawIndirectCount",
    .features = {&vk::PhysicalDeviceVulkan12Features::drawIndirectCount},
};
// [end features]

enum class IndirectMethod {
    count,    ///< one call, with the number of draws in a buffer
    multiple, ///< one call, with a fixed number of draws
    single,   ///< a call for each draw
};

/// The best method that the enabled features allow.
IndirectMethod chooseIndirectMethod(const Gpu& gpu);

// [begin list]
/// One instance of a draw. The vertex shader gets it as an attribute.
struct DrawInstance {
    std::uint32_t object = 0;
    std::uint32_t lod = 0;
};

/// A batch is the objects that share a mesh and a level of detail. Its index is mesh * mostLods + level.
struct Batch {
    std::uint32_t firstInstance = 0;
    std::uint32_t instanceCount = 0;
};

/// The buffers that culling writes and drawing reads.
struct IndirectDrawList {
    /// A Batch for each batch, all of them empty. Each pass starts by copying this to `batches`.
    Buffer emptyBatches;
    Buffer batches;
    /// Each batch has a range of DrawInstance here, with room for every object of its mesh.
    Buffer instances;
    /// Room for mostDraws of vk::DrawIndexedIndirectCommand, with no gaps. Those that are not used are zero.
    Buffer draws;
    /// One 32-bit number: how many of `draws` are used, from the first on.
    Buffer drawCount;
    /// The number of batches.
    std::uint32_t mostDraws = 0;
};
// [end list]

/// A list with no draws yet. It waits for the GPU.
IndirectDrawList createDrawList(const Gpu& gpu, const IndexedScene& scene);

/// Binds the instances to vertex binding 1, and makes the draws. The pipeline and the geometry have to be
/// bound.
void recordDraws(const vk::raii::CommandBuffer& commands, const IndirectDrawList& list,
                 IndirectMethod method);

/// The draws that are used. It waits for the GPU, so it is not for each frame.
std::vector<vk::DrawIndexedIndirectCommand> downloadDraws(const Gpu& gpu, const IndirectDrawList& list);

} // namespace steps
