// The uses of copies, blits, clears and fills.
#include "resources/hazards.hpp"

namespace steps::simulator {
namespace {

constexpr VkPipelineStageFlags2 transferStages =
    VK_PIPELINE_STAGE_2_ALL_TRANSFER_BIT | VK_PIPELINE_STAGE_2_COPY_BIT | VK_PIPELINE_STAGE_2_BLIT_BIT |
    VK_PIPELINE_STAGE_2_RESOLVE_BIT | VK_PIPELINE_STAGE_2_CLEAR_BIT;

/// Which bytes of an image are written is not known, nor which of those that are discarded.
void noteTransfer(VkCommandBuffer commands, const Uses& uses) {
    noteUses(commands, uses);
    if (Hazards* hazards = hazardsOf(commands); hazards != nullptr && !uses.empty()) {
        if (uses.front().access == Access::read) {
            hazards->read(uses, {transferStages, VK_ACCESS_2_TRANSFER_READ_BIT});
        } else if (uses.front().access == Access::write) {
            hazards->write(uses, {transferStages, VK_ACCESS_2_TRANSFER_WRITE_BIT});
        }
    }
    if (!uses.empty() && uses.front().access != Access::read) {
        const bool sure = uses.front().isBuffer() && uses.front().access == Access::write;
        noteStep(commands,
                 {.kind = sure ? HostStep::Kind::write : HostStep::Kind::possibleWrite,
                  .stages = transferStages,
                  .access = VK_ACCESS_2_TRANSFER_WRITE_BIT},
                 uses);
    }
}

void noteLayers(VkCommandBuffer commands, Access access, VkImage image,
                const VkImageSubresourceLayers& layers) {
    noteTransfer(commands,
                 imageUse(commands, access, image,
                          {layers.aspectMask, layers.mipLevel, 1, layers.baseArrayLayer, layers.layerCount}));
}

void noteBytes(VkCommandBuffer commands, Access access, VkBuffer buffer, VkDeviceSize offset,
               std::optional<VkDeviceSize> size) {
    noteTransfer(commands, bufferUse(commands, access, buffer, offset, size));
}

template <typename Region>
void noteBufferToBuffer(VkCommandBuffer commands, VkBuffer from, VkBuffer to, const Region* regions,
                        std::uint32_t count) {
    for (const Region& region : std::span{regions, count}) {
        noteBytes(commands, Access::read, from, region.srcOffset, region.size);
        noteBytes(commands, Access::write, to, region.dstOffset, region.size);
    }
}

template <typename Region>
void noteImageToImage(VkCommandBuffer commands, VkImage from, VkImage to, const Region* regions,
                      std::uint32_t count) {
    for (const Region& region : std::span{regions, count}) {
        noteLayers(commands, Access::read, from, region.srcSubresource);
        noteLayers(commands, Access::write, to, region.dstSubresource);
    }
}

/// The bytes that a region covers depend on the format. Its first one stands for them when they are written.
template <typename Region>
void noteBufferAndImage(VkCommandBuffer commands, VkBuffer buffer, VkImage image, bool toImage,
                        const Region* regions, std::uint32_t count) {
    for (const Region& region : std::span{regions, count}) {
        if (toImage) {
            noteBytes(commands, Access::read, buffer, region.bufferOffset, std::nullopt);
            noteLayers(commands, Access::write, image, region.imageSubresource);
        } else {
            noteLayers(commands, Access::read, image, region.imageSubresource);
            noteBytes(commands, Access::discard, buffer, region.bufferOffset, std::nullopt);
            noteBytes(commands, Access::write, buffer, region.bufferOffset, 1);
        }
    }
}

VKAPI_ATTR void VKAPI_CALL copyBuffer(VkCommandBuffer commands, VkBuffer from, VkBuffer to,
                                      std::uint32_t count, const VkBufferCopy* regions) {
    noteBufferToBuffer(commands, from, to, regions, count);
    belowUses(commands).vkCmdCopyBuffer(commands, from, to, count, regions);
}

VKAPI_ATTR void VKAPI_CALL copyToImage(VkCommandBuffer commands, VkBuffer from, VkImage to,
                                       VkImageLayout layout, std::uint32_t count,
                                       const VkBufferImageCopy* regions) {
    noteBufferAndImage(commands, from, to, true, regions, count);
    belowUses(commands).vkCmdCopyBufferToImage(commands, from, to, layout, count, regions);
}

VKAPI_ATTR void VKAPI_CALL copyFromImage(VkCommandBuffer commands, VkImage from, VkImageLayout layout,
                                         VkBuffer to, std::uint32_t count, const VkBufferImageCopy* regions) {
    noteBufferAndImage(commands, to, from, false, regions, count);
    belowUses(commands).vkCmdCopyImageToBuffer(commands, from, layout, to, count, regions);
}

template <auto Command, typename Region, typename... Filter>
VKAPI_ATTR void VKAPI_CALL betweenImages(VkCommandBuffer commands, VkImage from, VkImageLayout fromLayout,
                                         VkImage to, VkImageLayout toLayout, std::uint32_t count,
                                         const Region* regions, Filter... filter) {
    noteImageToImage(commands, from, to, regions, count);
    (belowUses(commands).*Command)(commands, from, fromLayout, to, toLayout, count, regions, filter...);
}

/// The six commands whose names end in 2.
template <auto Command, typename Info>
VKAPI_ATTR void VKAPI_CALL transfer2(VkCommandBuffer commands, const Info* info) {
    if constexpr (std::is_same_v<Info, VkCopyBufferInfo2>) {
        noteBufferToBuffer(commands, info->srcBuffer, info->dstBuffer, info->pRegions, info->regionCount);
    } else if constexpr (std::is_same_v<Info, VkCopyBufferToImageInfo2>) {
        noteBufferAndImage(commands, info->srcBuffer, info->dstImage, true, info->pRegions,
                           info->regionCount);
    } else if constexpr (std::is_same_v<Info, VkCopyImageToBufferInfo2>) {
        noteBufferAndImage(commands, info->dstBuffer, info->srcImage, false, info->pRegions,
                           info->regionCount);
    } else {
        noteImageToImage(commands, info->srcImage, info->dstImage, info->pRegions, info->regionCount);
    }
    (belowUses(commands).*Command)(commands, info);
}

template <auto Command, typename Data>
VKAPI_ATTR void VKAPI_CALL writeBuffer(VkCommandBuffer commands, VkBuffer buffer, VkDeviceSize offset,
                                       VkDeviceSize size, Data data) {
    noteBytes(commands, Access::write, buffer, offset, size);
    (belowUses(commands).*Command)(commands, buffer, offset, size, data);
}

/// How long a result is depends on its pool, and one that is not available is left out.
VKAPI_ATTR void VKAPI_CALL copyQueries(VkCommandBuffer commands, VkQueryPool pool, std::uint32_t first,
                                       std::uint32_t count, VkBuffer buffer, VkDeviceSize offset,
                                       VkDeviceSize stride, VkQueryResultFlags flags) {
    if (count > 0) {
        noteBytes(commands, Access::discard, buffer, offset, count > 1 ? count * stride : VK_WHOLE_SIZE);
        if ((flags & VK_QUERY_RESULT_WAIT_BIT) != 0) {
            noteBytes(commands, Access::write, buffer, offset, sizeof(std::uint32_t));
        }
    }
    belowUses(commands).vkCmdCopyQueryPoolResults(commands, pool, first, count, buffer, offset, stride,
                                                  flags);
}

template <auto Command, typename Value>
VKAPI_ATTR void VKAPI_CALL clearImage(VkCommandBuffer commands, VkImage image, VkImageLayout layout,
                                      const Value* value, std::uint32_t count,
                                      const VkImageSubresourceRange* ranges) {
    for (const VkImageSubresourceRange& range : std::span{ranges, count}) {
        noteTransfer(commands, imageUse(commands, Access::write, image, range));
    }
    (belowUses(commands).*Command)(commands, image, layout, value, count, ranges);
}

} // namespace

Hooks transferUseHooks() {
    return {
        STEPS_HOOK(vkCmdCopyBuffer, copyBuffer),
        STEPS_HOOK(vkCmdCopyBufferToImage, copyToImage),
        STEPS_HOOK(vkCmdCopyImageToBuffer, copyFromImage),
        STEPS_HOOK(vkCmdCopyImage, betweenImages<&Dispatch::vkCmdCopyImage>),
        STEPS_HOOK(vkCmdBlitImage, betweenImages<&Dispatch::vkCmdBlitImage>),
        STEPS_HOOK(vkCmdResolveImage, betweenImages<&Dispatch::vkCmdResolveImage>),
        STEPS_HOOK(vkCmdCopyBuffer2, transfer2<&Dispatch::vkCmdCopyBuffer2>),
        STEPS_HOOK(vkCmdCopyBufferToImage2, transfer2<&Dispatch::vkCmdCopyBufferToImage2>),
        STEPS_HOOK(vkCmdCopyImageToBuffer2, transfer2<&Dispatch::vkCmdCopyImageToBuffer2>),
        STEPS_HOOK(vkCmdCopyImage2, transfer2<&Dispatch::vkCmdCopyImage2>),
        STEPS_HOOK(vkCmdBlitImage2, transfer2<&Dispatch::vkCmdBlitImage2>),
        STEPS_HOOK(vkCmdResolveImage2, transfer2<&Dispatch::vkCmdResolveImage2>),
        STEPS_HOOK(vkCmdCopyQueryPoolResults, copyQueries),
        STEPS_HOOK(vkCmdFillBuffer, writeBuffer<&Dispatch::vkCmdFillBuffer>),
        STEPS_HOOK(vkCmdUpdateBuffer, writeBuffer<&Dispatch::vkCmdUpdateBuffer>),
        STEPS_HOOK(vkCmdClearColorImage, clearImage<&Dispatch::vkCmdClearColorImage>),
        STEPS_HOOK(vkCmdClearDepthStencilImage, clearImage<&Dispatch::vkCmdClearDepthStencilImage>),
    };
}

} // namespace steps::simulator
