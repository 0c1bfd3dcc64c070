#include "resources/hazards.hpp"

#include "gpu/chain.hpp"
#include "helpers.hpp"
#include "report.hpp"
#include "settings.hpp"

#include <fmt/format.h>

#include <utility>

namespace steps::simulator {
namespace {

/// Under the number 0, a device has this where hazards are looked for.
struct HazardsWanted {
    bool checksLocalReads = false;
};

constexpr VkPipelineStageFlags2 anyGraphics = VK_PIPELINE_STAGE_2_ALL_GRAPHICS_BIT;
constexpr Scope colorWrites{anyGraphics | VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT,
                            VK_ACCESS_2_COLOR_ATTACHMENT_WRITE_BIT};
constexpr Scope depthWrites{anyGraphics | VK_PIPELINE_STAGE_2_EARLY_FRAGMENT_TESTS_BIT |
                                VK_PIPELINE_STAGE_2_LATE_FRAGMENT_TESTS_BIT,
                            VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT};
constexpr Scope argumentReads{anyGraphics | VK_PIPELINE_STAGE_2_DRAW_INDIRECT_BIT,
                              VK_ACCESS_2_INDIRECT_COMMAND_READ_BIT};
constexpr VkAccessFlags2 descriptorReads = VK_ACCESS_2_SHADER_READ_BIT | VK_ACCESS_2_UNIFORM_READ_BIT |
                                           VK_ACCESS_2_SHADER_SAMPLED_READ_BIT |
                                           VK_ACCESS_2_SHADER_STORAGE_READ_BIT;
constexpr VkAccessFlags2 descriptorWrites =
    VK_ACCESS_2_SHADER_WRITE_BIT | VK_ACCESS_2_SHADER_STORAGE_WRITE_BIT | VK_ACCESS_2_MEMORY_WRITE_BIT;

VkPipelineStageFlags2 pipelineStagesOf(VkShaderStageFlagBits stage) {
    constexpr VkPipelineStageFlags2 early = anyGraphics | VK_PIPELINE_STAGE_2_PRE_RASTERIZATION_SHADERS_BIT;
    switch (stage) {
    case VK_SHADER_STAGE_VERTEX_BIT:
        return early | VK_PIPELINE_STAGE_2_VERTEX_SHADER_BIT;
    case VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT:
        return early | VK_PIPELINE_STAGE_2_TESSELLATION_CONTROL_SHADER_BIT;
    case VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT:
        return early | VK_PIPELINE_STAGE_2_TESSELLATION_EVALUATION_SHADER_BIT;
    case VK_SHADER_STAGE_GEOMETRY_BIT:
        return early | VK_PIPELINE_STAGE_2_GEOMETRY_SHADER_BIT;
    case VK_SHADER_STAGE_TASK_BIT_EXT:
        return early | VK_PIPELINE_STAGE_2_TASK_SHADER_BIT_EXT;
    case VK_SHADER_STAGE_MESH_BIT_EXT:
        return early | VK_PIPELINE_STAGE_2_MESH_SHADER_BIT_EXT;
    case VK_SHADER_STAGE_FRAGMENT_BIT:
        return anyGraphics | VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT;
    default:
        return VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT;
    }
}

/// Without the flags that stand for several stages.
std::string nameOfStages(VkPipelineStageFlags2 stages) {
    stages &= ~(anyGraphics | VK_PIPELINE_STAGE_2_PRE_RASTERIZATION_SHADERS_BIT);
    const char* name = nameOf(*findType("VkPipelineStageFlags2"), stages & (~stages + 1));
    return name != nullptr ? name : "its stage";
}

bool names(Scope barrier, Scope access, VkAccessFlags2 anyOfItsKind) {
    return (barrier.stages & (access.stages | VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT)) != 0 &&
           (barrier.access & (access.access | anyOfItsKind)) != 0;
}

bool touches(const Uses& uses, const Use& other) {
    return std::ranges::any_of(uses, [&](const Use& use) { return use.overlaps(other); });
}

VKAPI_ATTR void VKAPI_CALL notePipeline(VkCommandBuffer commands, VkPipelineBindPoint point,
                                        VkPipeline pipeline) {
    if (Hazards* hazards = hazardsOf(commands)) {
        hazards->shaders.bind(commands, point, pipeline);
    }
    belowUses(commands).vkCmdBindPipeline(commands, point, pipeline);
}

#ifdef VK_EXT_shader_object
VKAPI_ATTR void VKAPI_CALL noteShaders(VkCommandBuffer commands, std::uint32_t count,
                                       const VkShaderStageFlagBits* stages, const VkShaderEXT* shaders) {
    if (Hazards* hazards = hazardsOf(commands)) {
        hazards->shaders.bind(commands, {stages, count}, shaders);
    }
    belowUses(commands).vkCmdBindShadersEXT(commands, count, stages, shaders);
}
#endif

#ifdef VK_KHR_dynamic_rendering_local_read
VKAPI_ATTR void VKAPI_CALL noteLocations(VkCommandBuffer commands,
                                         const VkRenderingAttachmentLocationInfoKHR* info) {
    if (Hazards* hazards = hazardsOf(commands)) {
        hazards->setLocations({info->pColorAttachmentLocations,
                               info->pColorAttachmentLocations != nullptr ? info->colorAttachmentCount : 0});
    }
    belowUses(commands).vkCmdSetRenderingAttachmentLocationsKHR(commands, info);
}
#endif

VKAPI_ATTR void VKAPI_CALL noteRenderingEnd(VkCommandBuffer commands) {
    if (Hazards* hazards = hazardsOf(commands)) {
        hazards->endRendering();
    }
    belowUses(commands).vkCmdEndRendering(commands);
}

} // namespace

void Hazards::add(const Uses& uses, Scope scope, Origin origin, Writer writer) {
    for (const Use& use : uses) {
        if (use.exact) {
            std::erase_if(writes_, [&](const Write& earlier) { return earlier.use.overlaps(use); });
            writes_.push_back({.use = use, .scope = scope, .origin = origin, .writer = writer});
            writes_.back().use.command = currentCommand();
        }
    }
}

void Hazards::write(const Uses& uses, Scope scope) {
    add(uses, scope, Origin::seen);
}

void Hazards::check(const Uses& uses, Scope scope, Origin origin, bool alsoWrites) const {
    for (const Write& write : writes_) {
        const bool isLocal = write.writer == Writer::draw;
        // Two shaders that both write may be using atomic operations, which need no barrier.
        if ((origin == Origin::seen && write.origin == Origin::seen) ||
            (alsoWrites && write.writer == Writer::shader) ||
            names(write.visibleTo, scope, VK_ACCESS_2_MEMORY_READ_BIT) ||
            std::ranges::none_of(uses,
                                 [&](const Use& use) { return use.exact && use.overlaps(write.use); })) {
            continue;
        }
        reportFinding(isLocal ? "local-read" : "hazard",
                      fmt::format("{} uses {} at {}, after {} wrote it at {}. No barrier {}has both stages "
                                  "and their accesses.",
                                  currentCommand().name != nullptr ? currentCommand().name : "A command",
                                  write.use.description(), nameOfStages(scope.stages),
                                  write.use.command.name != nullptr ? write.use.command.name : "another",
                                  nameOfStages(write.scope.stages),
                                  isLocal ? "within the rendering " : "between them "),
                      {.objects = {write.use.object()},
                       .suspects = {{currentCommand()}, {write.use.command, Role::earlier}}});
    }
}

void Hazards::read(const Uses& uses, Scope scope) {
    check(uses, scope, Origin::seen);
}

void Hazards::barrier(Scope source, Scope target, const Uses* range) {
    for (Write& write : writes_) {
        if (range != nullptr && !touches(*range, write.use)) {
            continue;
        }
        write.isAvailable = write.isAvailable || names(source, write.scope, VK_ACCESS_2_MEMORY_WRITE_BIT);
        if (write.isAvailable) {
            write.visibleTo.stages |= target.stages;
            write.visibleTo.access |= target.access;
        }
    }
}

void Hazards::beginRenderPass(std::span<const VkMemoryBarrier2> dependencies) {
    for (const VkMemoryBarrier2& each : dependencies) {
        barrier({each.srcStageMask, each.srcAccessMask}, {each.dstStageMask, each.dstAccessMask}, nullptr);
    }
}

void Hazards::beginRendering(VkCommandBuffer commands, const VkRenderingInfo& info) {
    const auto addTarget = [&](const VkRenderingAttachmentInfo& given, Scope scope) -> Target& {
        const ViewObject view = objectOf<ViewObject>(commands, given.imageView).value_or(ViewObject{});
        const ImageObject image = objectOf<ImageObject>(commands, view.image).value_or(ImageObject{});
        const Uses uses = viewUse(commands, Access::write, given.imageView);
        // Validation compares a load with what came before.
        std::erase_if(writes_, [&](const Write& write) { return touches(uses, write.use); });
        return targets_.emplace_back(
            Target{.image = uses,
                   .scope = scope,
                   .isStored = given.storeOp == VK_ATTACHMENT_STORE_OP_STORE &&
                               (info.flags & VK_RENDERING_SUSPENDING_BIT) == 0,
                   .isReadable = image.info.samples == VK_SAMPLE_COUNT_1_BIT ||
                                 !profile().gpu.denies("dynamicRenderingLocalReadMultisampledAttachments")});
    };
    targets_.clear();
    for (const VkRenderingAttachmentInfo& color :
         std::span{info.pColorAttachments, info.colorAttachmentCount}) {
        addTarget(color, colorWrites);
    }
    colorCount_ = targets_.size();
    setLocations({});
    if (const VkRenderingAttachmentInfo* given = info.pDepthAttachment) {
        // Which draws write depth is not followed. Where it is cleared, the first is taken to.
        Target& depth = addTarget(*given, depthWrites);
        depth.awaitsFirstDraw =
            given->loadOp == VK_ATTACHMENT_LOAD_OP_CLEAR && (info.flags & VK_RENDERING_RESUMING_BIT) == 0;
        depth.isStored = depth.isStored && depth.awaitsFirstDraw;
        depth.isReadable =
            depth.isReadable && !profile().gpu.denies("dynamicRenderingLocalReadDepthStencilAttachments");
    }
}

void Hazards::setLocations(std::span<const std::uint32_t> locations) {
    for (std::uint32_t index = 0; index < colorCount_; ++index) {
        targets_[index].location = index < locations.size() ? locations[index] : index;
    }
}

void Hazards::endRendering() {
    std::erase_if(writes_, [](const Write& write) { return write.writer == Writer::draw; });
    for (const Target& target : targets_) {
        add(target.isStored ? target.image : Uses{}, target.scope, Origin::seen);
    }
    targets_.clear();
    colorCount_ = 0;
}

/// A shader that reads an attachment is taken not to write it, since write masks are not followed.
void Hazards::drawLocally(const ShaderInputs& fragment, const Uses& inputs, Origin origin) {
    for (Target& target : targets_) {
        if (target.image.empty()) {
            continue;
        }
        if (!touches(inputs, target.image.front())) {
            const bool writes = target.location ? fragment.outputs.contains(*target.location)
                                                : std::exchange(target.awaitsFirstDraw, false);
            add(writes ? target.image : Uses{}, target.scope, origin, Writer::draw);
        } else if (!target.isReadable) {
            reportFinding("local-read",
                          "A draw reads a depth or multisampled attachment of its own rendering. "
                          "VkPhysicalDeviceVulkan14Properties says that this GPU cannot.",
                          {.objects = {target.image.front().object()}, .suspects = {{currentCommand()}}});
        }
    }
}

void Hazards::readArguments(VkPipelineBindPoint point, const Uses& arguments) const {
    const bool hasMeshes = shaders.at(point).shaders.contains(VK_SHADER_STAGE_MESH_BIT_EXT);
    check(arguments, argumentReads, hasMeshes ? Origin::unseen : Origin::seen);
}

void Hazards::run(VkPipelineBindPoint point) {
    const PipelineNeeds& needs = shaders.at(point);
    const Origin origin = needs.shaders.contains(VK_SHADER_STAGE_MESH_BIT_EXT) || needs.isOfShaderObjects
                              ? Origin::unseen
                              : Origin::seen;
    Uses inputs;
    std::vector<std::pair<const Uses*, Scope>> written;
    for (const auto& [stage, shader] : needs.shaders) {
        const VkPipelineStageFlags2 stages = pipelineStagesOf(stage);
        for (const auto& [place, kind] : shader.descriptors) {
            const Uses& uses = sets[point][place.first][place.second];
            if (kind == DescriptorUse::inputAttachment) {
                append(inputs, uses);
                check(uses, {stages, VK_ACCESS_2_INPUT_ATTACHMENT_READ_BIT}, origin);
            } else if (kind == DescriptorUse::written) {
                check(uses, {stages, descriptorReads | descriptorWrites}, origin, /*alsoWrites=*/true);
                written.emplace_back(&uses, Scope{stages, descriptorWrites});
            } else {
                check(uses, {stages, descriptorReads}, origin);
            }
        }
    }
    for (const auto& [uses, scope] : written) {
        add(*uses, scope, origin, Writer::shader);
    }
    if (const auto fragment = needs.shaders.find(VK_SHADER_STAGE_FRAGMENT_BIT);
        checksLocalReads_ && fragment != needs.shaders.end()) {
        drawLocally(fragment->second, inputs, origin);
    }
}

void prepareHazards(const Device& device, const VkDeviceCreateInfo& info) {
    const bool readsLocally = hasFeature(info, "dynamicRenderingLocalRead") &&
                              !hasFeature(info, "rasterizationOrderColorAttachmentAccess") &&
                              !hasFeature(info, "rasterizationOrderDepthAttachmentAccess");
    const bool isLimited = profile().gpu.denies("dynamicRenderingLocalReadDepthStencilAttachments") ||
                           profile().gpu.denies("dynamicRenderingLocalReadMultisampledAttachments");
    if ((readsLocally && isLimited) || hasFeature(info, "meshShader") || hasFeature(info, "shaderObject")) {
        remember(&device, 0, HazardsWanted{readsLocally});
    }
}

std::shared_ptr<Hazards> newHazards(VkCommandBuffer commands) {
    const HazardsWanted* wanted = recall<HazardsWanted>(&deviceOf(commands), 0);
    return wanted != nullptr ? std::make_shared<Hazards>(wanted->checksLocalReads) : nullptr;
}

Hazards* hazardsOf(VkCommandBuffer commands) {
    return recordingOf(commands).hazards.get();
}

Hooks hazardHooks() {
    return {
        STEPS_HOOK(vkCmdBindPipeline, notePipeline),
        STEPS_HOOK(vkCmdEndRendering, noteRenderingEnd),
#ifdef VK_EXT_shader_object
        STEPS_HOOK(vkCmdBindShadersEXT, noteShaders),
#endif
#ifdef VK_KHR_dynamic_rendering_local_read
        STEPS_HOOK(vkCmdSetRenderingAttachmentLocationsKHR, noteLocations),
#endif
    };
}

} // namespace steps::simulator
