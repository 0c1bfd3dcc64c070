#include "challenge/batches.hpp"

#include "24_models/framing.hpp"

#include <map>

namespace steps {

BatchPlan planBatches(const Model& model) {
    // A mirrored part winds the other way, so it cannot share a draw with one that is not.
    std::map<std::pair<std::size_t, bool>, std::vector<PartConstants>> groups;
    for (const Part& part : model.parts) {
        groups[{part.primitive, mirrors(part.toScene)}].push_back(
            {.objectToWorld = part.toScene, .normalToWorld = glm::mat3x4{normalMatrix(part.toScene)}});
    }

    BatchPlan plan;
    plan.batches.reserve(groups.size());
    for (const auto& [key, instances] : groups) {
        const auto [primitive, mirrored] = key;
        plan.batches.push_back({
            .primitive = primitive,
            .frontFace = mirrored ? vk::FrontFace::eClockwise : vk::FrontFace::eCounterClockwise,
            .firstInstance = static_cast<std::uint32_t>(plan.instances.size()),
            .instanceCount = static_cast<std::uint32_t>(instances.size()),
        });
        plan.instances.insert(plan.instances.end(), instances.begin(), instances.end());
    }
    return plan;
}

void recordBatches(const vk::raii::CommandBuffer& commands, const Model& model,
                   std::span<const Batch> batches, vk::Buffer instances) {
    commands.bindVertexBuffers(/*firstBinding=*/1, instances, vk::DeviceSize{0});
    for (const Batch& batch : batches) {
        const Primitive& primitive = model.primitives[batch.primitive];
        commands.setFrontFace(batch.frontFace);
        commands.drawIndexed(primitive.indexCount, batch.instanceCount, primitive.firstIndex,
                             static_cast<std::int32_t>(primitive.firstVertex), batch.firstInstance);
    }
}

} // namespace steps
