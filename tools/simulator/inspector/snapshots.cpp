#include "inspector/snapshots.hpp"

#include "inspector/device.hpp"
#include "inspector/journal.hpp"
#include "resources/objects.hpp"

namespace steps::simulator::inspector {
namespace {

/// As a copy lays it out. A plain format's name gives each channel's bits. It is 0 for any other.
VkDeviceSize texelSizeOf(VkFormat format, VkImageAspectFlags aspect) {
    if (aspect != VK_IMAGE_ASPECT_COLOR_BIT) {
        const bool isShort = format == VK_FORMAT_D16_UNORM || format == VK_FORMAT_D16_UNORM_S8_UINT;
        return aspect == VK_IMAGE_ASPECT_STENCIL_BIT ? 1 : isShort ? 2 : 4;
    }
    const bool isPlain = (format > VK_FORMAT_UNDEFINED && format < VK_FORMAT_D16_UNORM) ||
                         format == VK_FORMAT_A4R4G4B4_UNORM_PACK16 ||
                         format == VK_FORMAT_A4B4G4R4_UNORM_PACK16;
    if (!isPlain) {
        return 0;
    }
    VkDeviceSize bits = 0;
    const char* channel = nameOf(*findType("VkFormat"), format) + std::string_view{"VK_FORMAT_"}.size();
    for (char* next = nullptr; *channel != '_'; channel = next) {
        bits += std::strtoul(channel + 1, &next, 10);
    }
    return bits / 8;
}

VkImageSubresourceRange rangeOf(const VkImageSubresourceLayers& part) {
    return {part.aspectMask, part.mipLevel, 1, part.baseArrayLayer, part.layerCount};
}

/// A barrier names both depth and stencil, unless its layout is for one of them alone.
VkImageAspectFlags aspectsIn(VkImageLayout layout, VkFormat format) {
    switch (layout) {
    case VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_OPTIMAL:
    case VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_OPTIMAL:
        return VK_IMAGE_ASPECT_DEPTH_BIT;
    case VK_IMAGE_LAYOUT_STENCIL_ATTACHMENT_OPTIMAL:
    case VK_IMAGE_LAYOUT_STENCIL_READ_ONLY_OPTIMAL:
        return VK_IMAGE_ASPECT_STENCIL_BIT;
    default:
        return aspectsOf(format);
    }
}

/// Records the commands for one snapshot. What it makes lives as long as the recording.
class Copier {
public:
    Copier(VkCommandBuffer commands, Recording& recording, const Snapshot& snapshot)
        : commands_{commands}, recording_{recording}, snapshot_{snapshot}, vk_{belowInspector(commands)},
          device_{recording.device.handle} {}

    void copy(VkImage image, bool multisampled, VkImageLayout layout) {
        const bool isColor = snapshot_.part.aspectMask == VK_IMAGE_ASPECT_COLOR_BIT;
        const VkImageLayout read = multisampled && !isColor            ? VK_IMAGE_LAYOUT_GENERAL
                                   : layout == VK_IMAGE_LAYOUT_GENERAL ? layout
                                                                       : VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL;
        VkImageSubresourceRange range = rangeOf(snapshot_.part);
        range.aspectMask = aspectsIn(layout, snapshot_.format);
        // All that can fail comes before the first command, so that the image is never left in our layout.
        VkImage single = multisampled ? createSingleSampled(isColor) : VK_NULL_HANDLE;
        const VkRenderPassBeginInfo pass = multisampled && !isColor ? resolvingPass(image, single) : noPass;

        recordFullBarrier(vk_, commands_, image, range, layout, read);
        if (multisampled) {
            resolve(image, read, single, pass);
        }
        const VkBufferImageCopy region{.bufferOffset = snapshot_.room.offset,
                                       .imageSubresource = multisampled ? singlePart() : snapshot_.part,
                                       .imageExtent = snapshot_.extent};
        vk_.vkCmdCopyImageToBuffer(commands_, multisampled ? single : image,
                                   multisampled ? VK_IMAGE_LAYOUT_GENERAL : read, snapshot_.room.buffer, 1,
                                   &region);
        recordFullBarrier(vk_, commands_, image, range, read, layout);
    }

private:
    static constexpr VkRenderPassBeginInfo noPass{};

    template <typename Handle, typename Create, typename Destroy, typename Info>
    Handle make(Create create, Destroy destroy, const Info& info) {
        Handle handle{};
        check(create(device_, &info, nullptr, &handle));
        recording_.cleanups.emplace_back(
            [device = device_, destroy, handle] { destroy(device, handle, nullptr); });
        return handle;
    }

    [[nodiscard]] VkImageSubresourceLayers singlePart() const {
        return {snapshot_.part.aspectMask, 0, 0, snapshot_.part.layerCount};
    }

    VkImage createSingleSampled(bool isColor) {
        const VkImageUsageFlags attachment =
            isColor ? VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT : VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
        const VkImageCreateInfo info{.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                                     .imageType = VK_IMAGE_TYPE_2D,
                                     .format = snapshot_.format,
                                     .extent = snapshot_.extent,
                                     .mipLevels = 1,
                                     .arrayLayers = snapshot_.part.layerCount,
                                     .samples = VK_SAMPLE_COUNT_1_BIT,
                                     .usage = attachment | VK_IMAGE_USAGE_TRANSFER_SRC_BIT |
                                              VK_IMAGE_USAGE_TRANSFER_DST_BIT};
        const auto image = make<VkImage>(vk_.vkCreateImage, vk_.vkDestroyImage, info);
        VkMemoryRequirements requirements{};
        vk_.vkGetImageMemoryRequirements(device_, image, &requirements);
        VkDeviceMemory memory =
            allocate(recording_.device, requirements, 0, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT);
        recording_.cleanups.emplace_back(
            [device = device_, free = vk_.vkFreeMemory, memory] { free(device, memory, nullptr); });
        check(vk_.vkBindImageMemory(device_, image, memory, 0));
        return image;
    }

    VkImageView viewOf(VkImage image, VkImageSubresourceLayers part) {
        part.aspectMask = aspectsOf(snapshot_.format);
        const VkImageViewCreateInfo info{.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                                         .image = image,
                                         .viewType = VK_IMAGE_VIEW_TYPE_2D_ARRAY,
                                         .format = snapshot_.format,
                                         .subresourceRange = rangeOf(part)};
        return make<VkImageView>(vk_.vkCreateImageView, vk_.vkDestroyImageView, info);
    }

    /// A pass that draws nothing, and at its end keeps each pixel's first sample.
    VkRenderPassBeginInfo resolvingPass(VkImage image, VkImage single) {
        constexpr VkImageLayout general = VK_IMAGE_LAYOUT_GENERAL;
        std::array<VkAttachmentDescription2, 2> attachments{};
        attachments.fill({.sType = VK_STRUCTURE_TYPE_ATTACHMENT_DESCRIPTION_2,
                          .format = snapshot_.format,
                          .samples = VK_SAMPLE_COUNT_1_BIT,
                          .initialLayout = general,
                          .finalLayout = general});
        attachments[0].samples = objectOf<ImageObject>(device_, image).value_or(ImageObject{}).info.samples;
        const VkAttachmentReference2 from{
            .sType = VK_STRUCTURE_TYPE_ATTACHMENT_REFERENCE_2, .attachment = 0, .layout = general};
        const VkAttachmentReference2 to{.sType = from.sType, .attachment = 1, .layout = general};
        const VkSubpassDescriptionDepthStencilResolve firstSample{
            .sType = VK_STRUCTURE_TYPE_SUBPASS_DESCRIPTION_DEPTH_STENCIL_RESOLVE,
            .depthResolveMode = VK_RESOLVE_MODE_SAMPLE_ZERO_BIT,
            .stencilResolveMode = VK_RESOLVE_MODE_SAMPLE_ZERO_BIT,
            .pDepthStencilResolveAttachment = &to};
        const VkSubpassDescription2 subpass{.sType = VK_STRUCTURE_TYPE_SUBPASS_DESCRIPTION_2,
                                            .pNext = &firstSample,
                                            .pDepthStencilAttachment = &from};
        const VkRenderPassCreateInfo2 passInfo{.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO_2,
                                               .attachmentCount = 2,
                                               .pAttachments = attachments.data(),
                                               .subpassCount = 1,
                                               .pSubpasses = &subpass};
        const std::array views{viewOf(image, snapshot_.part), viewOf(single, singlePart())};
        const VkFramebufferCreateInfo info{
            .sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
            .renderPass = make<VkRenderPass>(vk_.vkCreateRenderPass2, vk_.vkDestroyRenderPass, passInfo),
            .attachmentCount = 2,
            .pAttachments = views.data(),
            .width = snapshot_.extent.width,
            .height = snapshot_.extent.height,
            .layers = snapshot_.part.layerCount};
        return {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
                .renderPass = info.renderPass,
                .framebuffer = make<VkFramebuffer>(vk_.vkCreateFramebuffer, vk_.vkDestroyFramebuffer, info),
                .renderArea = {.extent = {info.width, info.height}}};
    }

    void resolve(VkImage image, VkImageLayout layout, VkImage single, const VkRenderPassBeginInfo& pass) {
        VkImageSubresourceRange range = rangeOf(singlePart());
        range.aspectMask = aspectsOf(snapshot_.format);
        recordFullBarrier(vk_, commands_, single, range, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_GENERAL);
        if (pass.renderPass != VK_NULL_HANDLE) {
            vk_.vkCmdBeginRenderPass(commands_, &pass, VK_SUBPASS_CONTENTS_INLINE);
            vk_.vkCmdEndRenderPass(commands_);
        } else {
            const VkImageResolve region{
                .srcSubresource = snapshot_.part, .dstSubresource = singlePart(), .extent = snapshot_.extent};
            vk_.vkCmdResolveImage(commands_, image, layout, single, VK_IMAGE_LAYOUT_GENERAL, 1, &region);
        }
        waitForAll(commands_);
    }

    VkCommandBuffer commands_;
    Recording& recording_;
    const Snapshot& snapshot_;
    const Dispatch& vk_;
    VkDevice device_;
};

/// Empty where a copy can be made.
std::string obstacleTo(const Snapshot& snapshot, const Recording& recording, const VkImageCreateInfo& image,
                       VkDeviceSize size) {
    if (size == 0) {
        return "the page cannot show compressed or planar formats";
    }
    if (image.samples != VK_SAMPLE_COUNT_1_BIT && snapshot.part.aspectMask != VK_IMAGE_ASPECT_COLOR_BIT &&
        (!abilitiesOf(recording.device).resolvesDepth ||
         (image.usage & VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT) == 0)) {
        return "this driver cannot resolve it to one sample";
    }
    // What reaches the screen matters most, so it has room when the rest has none.
    if (recording.store.size() + size > mostBytesOfPictures * (snapshot.canBePresented ? 2 : 1)) {
        return fmt::format("its command buffer is past the limit of {} MiB of pictures",
                           mostBytesOfPictures >> 20);
    }
    return "";
}

} // namespace

void takeSnapshots(VkCommandBuffer commands, Recording& recording, VkImage image,
                   VkImageSubresourceRange range, VkImageLayout layout) {
    const std::optional<ImageObject> object = objectOf<ImageObject>(commands, image);
    if (!object) {
        return;
    }
    const VkImageCreateInfo& info = object->info;
    if (info.imageType == VK_IMAGE_TYPE_3D) {
        range.baseArrayLayer = 0; // A view may take its slices for layers.
        range.layerCount = 1;
    }
    range = object->resolve(range);
    const bool presentable = canBePresented(recording.device, image);
    for (std::uint32_t level = range.baseMipLevel; level < range.baseMipLevel + range.levelCount; ++level) {
        for (const VkImageAspectFlags aspect :
             {VK_IMAGE_ASPECT_COLOR_BIT, VK_IMAGE_ASPECT_DEPTH_BIT, VK_IMAGE_ASPECT_STENCIL_BIT}) {
            if ((aspect & range.aspectMask & aspectsIn(layout, info.format)) == 0 || range.layerCount == 0) {
                continue;
            }
            if (recording.snapshots.size() >= mostPicturesOfARecording * (presentable ? 2 : 1)) {
                ++recording.snapshotsLeftOut;
                continue;
            }
            Snapshot& snapshot = recording.snapshots.emplace_back(
                Snapshot{.command = recording.commands,
                         .image = idOfHandle("VkImage", bitsOf(image)),
                         .format = info.format,
                         .part = {aspect, level, range.baseArrayLayer, range.layerCount},
                         .extent = object->extentOf(level),
                         .canBePresented = presentable});
            const VkDeviceSize size = texelSizeOf(info.format, aspect) * snapshot.extent.width *
                                      snapshot.extent.height * snapshot.extent.depth * range.layerCount;
            snapshot.whyNot = obstacleTo(snapshot, recording, info, size);
            try {
                if (snapshot.whyNot.empty()) {
                    snapshot.room = recording.store.take(size);
                    Copier{commands, recording, snapshot}.copy(image, info.samples != VK_SAMPLE_COUNT_1_BIT,
                                                               layout);
                }
            } catch (const Failure&) {
                snapshot.whyNot = "there was no memory to copy it to";
            }
        }
    }
}

} // namespace steps::simulator::inspector
