// One view of what a pass does to its attachments, whether it is a render pass or dynamic rendering.
#pragma once

#include "layer.hpp"

namespace steps::simulator {

struct Attachment {
    /// Null where no subpass uses it.
    VkImageView view{};
    /// The aspects that the pass starts from, and those whose contents it does not care about, at each end.
    VkImageAspectFlags loaded = 0;
    VkImageAspectFlags undefinedBefore = 0;
    VkImageAspectFlags undefinedAfter = 0;
    VkImageLayout layoutAfter{};
};

struct Pass {
    std::vector<Attachment> attachments;
    VkRect2D area{};
    /// 0 under multiview.
    std::uint32_t layers = 0;
    /// Those of a render pass, with the one that is implied at its end.
    std::vector<VkMemoryBarrier2> dependencies;
};

/// The attachments of a render pass keep their numbers.
Pass passOf(VkCommandBuffer commands, const VkRenderPassBeginInfo& info);
Pass passOf(VkCommandBuffer commands, const VkRenderingInfo& info);

/// Those of the attachments that a pipeline is made for.
VkImageAspectFlags aspectsDrawnBy(VkDevice device, const VkGraphicsPipelineCreateInfo& info);

/// They belong to Stage::objects.
Hooks attachmentHooks();

} // namespace steps::simulator
