// Judges subpass dependencies by their effect, for chapter 25 and its challenge.
#pragma once

#include "common/vulkan.hpp"
#include "support/barriers.hpp"

namespace steps::test {

constexpr Use colorWrite{VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT,
                         VK_ACCESS_2_COLOR_ATTACHMENT_WRITE_BIT};
constexpr Use colorBlend{colorWrite.stages, colorWrite.access | VK_ACCESS_2_COLOR_ATTACHMENT_READ_BIT};
constexpr Use earlyDepthWrite{VK_PIPELINE_STAGE_2_EARLY_FRAGMENT_TESTS_BIT,
                              VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT};
constexpr Use lateDepthWrite{VK_PIPELINE_STAGE_2_LATE_FRAGMENT_TESTS_BIT, earlyDepthWrite.access};
constexpr Use inputRead{VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT, VK_ACCESS_2_INPUT_ATTACHMENT_READ_BIT};

struct Dependency {
    std::uint64_t from = 0;
    std::uint64_t to = 0;
    Use source;
    Use destination;
    bool byRegion = false;
};

/// The older flags have the same bits as the newer ones.
inline Dependency toDependency(const vk::SubpassDependency& given) {
    const auto use = [](vk::PipelineStageFlags stages, vk::AccessFlags access) {
        return Use{static_cast<VkFlags>(stages), static_cast<VkFlags>(access)};
    };
    return {.from = given.srcSubpass,
            .to = given.dstSubpass,
            .source = use(given.srcStageMask, given.srcAccessMask),
            .destination = use(given.dstStageMask, given.dstAccessMask),
            .byRegion = static_cast<bool>(given.dependencyFlags & vk::DependencyFlagBits::eByRegion)};
}

inline std::string routeInWords(std::uint64_t from, std::uint64_t to) {
    const auto name = [](std::uint64_t subpass) {
        return subpass == VK_SUBPASS_EXTERNAL ? "VK_SUBPASS_EXTERNAL" : "subpass " + shown(subpass);
    };
    return "from " + name(from) + " to " + name(to);
}

/// Some dependency between these subpasses makes the write `first` visible to `second`. `what` names the two.
inline Verdict ordersSubpasses(const std::vector<Dependency>& dependencies, std::uint32_t from,
                               std::uint32_t to, const std::string& what, Use first, Use second) {
    const auto holds = [](Use masks, Use use) {
        return (singleStages(masks.stages) & use.stages) == use.stages &&
               (singleAccesses(masks.access) & use.access) == use.access;
    };
    const auto inWords = [](Use source, Use destination) {
        return "\n      from stage " + stageNames(source.stages) + ", access " + accessNames(source.access) +
               "\n      to stage " + stageNames(destination.stages) + ", access " +
               accessNames(destination.access);
    };
    bool isOrdered = false;
    std::string actual;
    for (const Dependency& dependency : dependencies) {
        if (dependency.from == from && dependency.to == to) {
            isOrdered =
                isOrdered || (holds(dependency.source, first) && holds(dependency.destination, second));
            actual.append(inWords(dependency.source, dependency.destination));
        }
    }
    return compared(isOrdered, "the dependency " + routeInWords(from, to) + ", between " + what,
                    "masks that include" + inWords(first, second),
                    actual.empty() ? "no such dependency" : "the masks" + actual);
}

inline void preferNarrowDependencies(const std::vector<Dependency>& dependencies) {
    for (const Dependency& dependency : dependencies) {
        if (dependency.to == VK_SUBPASS_EXTERNAL) {
            continue;
        }
        const std::string name = "The dependency " + routeInWords(dependency.from, dependency.to);
        prefer(dependency.from == VK_SUBPASS_EXTERNAL || dependency.byRegion,
               name + " is not BY_REGION, so a tiled GPU has to store every tile before it goes on.");
        prefer((secondScope(dependency.destination.stages) & VK_PIPELINE_STAGE_2_VERTEX_SHADER_BIT) == 0,
               name + " holds back vertex shaders too, which touch no attachment. Narrow its dstStageMask.");
    }
}

} // namespace steps::test
