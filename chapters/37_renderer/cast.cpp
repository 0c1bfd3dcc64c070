#include "37_renderer/cast.hpp"

#include "16_push_constants/constants.hpp"
#include "24_models/framing.hpp"

#include <algorithm>
#include <set>

namespace steps {

Cast::Cast(const Gpu& gpu, const Model& model)
    : mesh_{uploadMesh(gpu, std::as_bytes(std::span{model.vertices}), model.indices)}, materials_{gpu, model},
      partRange_{pushRange(vk::ShaderStageFlagBits::eVertex, 0, sizeof(PartConstants))} {
    const glm::dmat4 fitted = fitIntoUnitBall(model);
    for (const Part& part : model.parts) {
        const Primitive& primitive = model.primitives[part.primitive];
        const glm::dmat4 toWorld = fitted * part.toScene;
        members_.push_back({
            .kind = {model.materials[primitive.material].coverage, primitive.topology},
            .primitive = primitive,
            .constants = {.objectToWorld = toWorld, .normalToWorld = glm::mat3x4{normalMatrix(toWorld)}},
            .center = toWorld * glm::dvec4{primitive.bounds.center(), 1},
            .twoSided = model.materials[primitive.material].twoSided,
            .mirrored = mirrors(toWorld),
            .place = members_.size(),
        });
    }
    std::ranges::sort(members_, {}, [](const Member& member) {
        return std::tuple{member.kind, member.primitive.material, member.place};
    });
}

std::vector<PartKind> Cast::kinds() const {
    std::set<PartKind> kinds;
    for (const Member& member : members_) {
        kinds.insert(member.kind);
    }
    return {kinds.begin(), kinds.end()};
}

void Cast::sort(glm::vec3 eye) {
    const auto isSolid = [](const Member& member) { return member.kind.first != Coverage::blended; };
    std::ranges::sort(
        std::ranges::partition_point(members_, isSolid), members_.end(), {},
        [&](const Member& member) { return std::pair{-glm::distance(member.center, eye), member.place}; });
}

// [begin draw]
void Cast::draw(const vk::raii::CommandBuffer& commands, vk::PipelineLayout layout,
                const PipelinesByKind& pipelines) const {
    bindMesh(commands, mesh_);
    const Member* last = nullptr;
    for (const Member& member : members_) {
        if (!pipelines.contains(member.kind)) {
            continue;
        }
        if (last == nullptr || last->kind != member.kind) {
            commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipelines.at(member.kind));
        }
        if (last == nullptr || last->primitive.material != member.primitive.material) {
            commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, layout, 1,
                                        materials_[member.primitive.material], {});
            commands.setCullMode(member.twoSided ? vk::CullModeFlagBits::eNone : vk::CullModeFlagBits::eBack);
        }
        commands.setFrontFace(member.mirrored ? vk::FrontFace::eClockwise : vk::FrontFace::eCounterClockwise);
        push(commands, layout, partRange_, bytesOf(member.constants));
        commands.drawIndexed(member.primitive.indexCount, 1, member.primitive.firstIndex,
                             static_cast<std::int32_t>(member.primitive.firstVertex), 0);
        last = &member;
    }
}
// [end draw]

} // namespace steps
