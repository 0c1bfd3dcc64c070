#include "bench.hpp"

#include <bit>

namespace steps::test {
namespace {

constexpr VkImageLayout general = VK_IMAGE_LAYOUT_GENERAL;
constexpr VkImageUsageFlags copied = VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;
constexpr VkImageSubresourceLayers wholeLevel{VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1};

/// 4x4 pixels, which start in the general layout.
class HostImage {
public:
    explicit HostImage(Rig& rig)
        : image{unboundImage(rig, pictureFormat, copied | VK_IMAGE_USAGE_HOST_TRANSFER_BIT)}, rig_{rig} {
        must(vkBindImageMemory(rig.device, image, rig.memory(requirementsOf(rig, image)), 0));
        discard();
    }

    void discard() const {
        const VkHostImageLayoutTransitionInfo info{.sType =
                                                       VK_STRUCTURE_TYPE_HOST_IMAGE_LAYOUT_TRANSITION_INFO,
                                                   .image = image,
                                                   .newLayout = general,
                                                   .subresourceRange = wholeImage};
        must(vkTransitionImageLayout(rig_.device, 1, &info));
    }

    void write(std::uint32_t pixel, std::uint32_t width = 4) const {
        const std::vector pixels(16, pixel);
        const VkMemoryToImageCopy region{.sType = VK_STRUCTURE_TYPE_MEMORY_TO_IMAGE_COPY,
                                         .pHostPointer = pixels.data(),
                                         .imageSubresource = wholeLevel,
                                         .imageExtent = {width, 4, 1}};
        const VkCopyMemoryToImageInfo info{
            VK_STRUCTURE_TYPE_COPY_MEMORY_TO_IMAGE_INFO, nullptr, 0, image, general, 1, &region};
        must(vkCopyMemoryToImage(rig_.device, &info));
    }

    [[nodiscard]] std::uint32_t lastPixel() const {
        std::array<std::uint32_t, 16> pixels{};
        const VkImageToMemoryCopy region{.sType = VK_STRUCTURE_TYPE_IMAGE_TO_MEMORY_COPY,
                                         .pHostPointer = pixels.data(),
                                         .imageSubresource = wholeLevel,
                                         .imageExtent = {4, 4, 1}};
        const VkCopyImageToMemoryInfo info{
            VK_STRUCTURE_TYPE_COPY_IMAGE_TO_MEMORY_INFO, nullptr, 0, image, general, 1, &region};
        must(vkCopyImageToMemory(rig_.device, &info));
        return pixels.back();
    }

    void clearToWhite(VkCommandBuffer commands) const {
        const VkClearColorValue white{.float32 = {1, 1, 1, 1}};
        vkCmdClearColorImage(commands, image, general, &white, 1, &wholeImage);
    }

    void copyTo(VkCommandBuffer commands, const Mapped& out) const {
        const VkBufferImageCopy region{.imageSubresource = wholeLevel, .imageExtent = {4, 4, 1}};
        vkCmdCopyImageToBuffer(commands, image, general, out.buffer, 1, &region);
        hostBarrier(commands);
    }

    VkImage image;

private:
    Rig& rig_;
};

Run withHostImage(const std::string& profile, const std::function<void(Rig&, const HostImage&)>& use) {
    return withFeature(Feature::hostCopies, profile, [&](Rig& rig) { use(rig, HostImage{rig}); });
}

TEST_CASE("the GPU reads what the host has copied into an image") {
    const std::string profile = GENERATE("discrete", "integrated", "mobile", "lagging");
    const Run run = withHostImage(profile, [](Rig& rig, const HostImage& image) {
        const Mapped out = mappedBuffer(rig, 16, coherent);
        image.write(orange);
        rig.run([&](VkCommandBuffer commands) { image.copyTo(commands, out); });
        CHECK(out.words.back() == orange);
    });
    CHECK(run.clean());
    CHECK(run.trace.first("vkCopyMemoryToImage")["dstImageLayout"] == "VK_IMAGE_LAYOUT_GENERAL");
}

TEST_CASE("a transition from the undefined layout loses the contents on the host too") {
    const std::string profile = GENERATE("plain", "lagging");
    const Run run = withHostImage(profile, [&](Rig&, const HostImage& image) {
        image.write(orange);
        image.discard();
        CHECK(image.lastPixel() == (profile == "plain" ? orange : magenta));
    });
    CHECK(run.clean());
}

TEST_CASE("the host reads an image only after a barrier to the host") {
    const bool hasBarrier = GENERATE(true, false);
    const Run run = withHostImage("mobile", [&](Rig& rig, const HostImage& image) {
        rig.run([&](VkCommandBuffer commands) {
            image.clearToWhite(commands);
            (hasBarrier ? hostBarrier : fullBarrier)(commands);
        });
        CHECK(image.lastPixel() == UINT32_MAX);
    });
    CHECK(idsOf(run) == (hasBarrier ? "" : "SIMULATOR-host-copy "));
}

TEST_CASE("the host may not replace an image that unfinished work reads") {
    const std::string way = GENERATE("waits", "writes a part", "reads", "writes all", "discards");
    const Run run = withHostImage("lagging", [&](Rig& rig, const HostImage& image) {
        const Mapped out = mappedBuffer(rig, 16, coherent);
        image.write(orange);
        rig.submit(rig.record([&](VkCommandBuffer commands) { image.copyTo(commands, out); }));
        if (way == "waits") {
            must(vkQueueWaitIdle(rig.queue));
        }
        if (way == "reads") {
            CHECK(image.lastPixel() == orange);
        } else if (way == "discards") {
            image.discard();
        } else {
            image.write(0, way == "writes a part" ? 2 : 4);
        }
    });
    INFO(way);
    CHECK(idsOf(run) == (way == "writes all" || way == "discards" ? "SIMULATOR-host-copy " : ""));
}

TEST_CASE("work that waits for the host comes after the host's copy") {
    const Run run = withHostImage("lagging", [](Rig& rig, const HostImage& image) {
        const Mapped out = mappedBuffer(rig, 16, coherent);
        const VkSemaphoreSubmitInfo wait{.sType = VK_STRUCTURE_TYPE_SEMAPHORE_SUBMIT_INFO,
                                         .semaphore = timeline(rig),
                                         .value = 1,
                                         .stageMask = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT};
        const VkCommandBufferSubmitInfo work{
            .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_SUBMIT_INFO,
            .commandBuffer = rig.record([&](VkCommandBuffer commands) { image.copyTo(commands, out); })};
        const VkSubmitInfo2 batch{VK_STRUCTURE_TYPE_SUBMIT_INFO_2, nullptr, 0, 1, &wait, 1, &work};
        must(vkQueueSubmit2(rig.queue, 1, &batch, VK_NULL_HANDLE));
        image.write(orange);
        const VkSemaphoreSignalInfo signal{VK_STRUCTURE_TYPE_SEMAPHORE_SIGNAL_INFO, nullptr, wait.semaphore,
                                           1};
        must(vkSignalSemaphore(rig.device, &signal));
        must(vkQueueWaitIdle(rig.queue));
        CHECK(out.words.back() == orange);
    });
    CHECK(run.clean());
}

TEST_CASE("what the host has written belongs to no queue family") {
    const bool hostWrites = GENERATE(true, false);
    const Run run = withHostImage("discrete", [&](Rig& rig, const HostImage& image) {
        const Mapped out = mappedBuffer(rig, 16, coherent);
        rig.run([&](VkCommandBuffer commands) {
            image.clearToWhite(commands);
            hostBarrier(commands);
        });
        if (hostWrites) {
            image.write(orange);
        }
        rig.run([&](VkCommandBuffer commands) { image.copyTo(commands, out); }, /*family=*/1);
    });
    CHECK(idsOf(run) == (hostWrites ? "" : "SIMULATOR-ownership "));
}

TEST_CASE("on a graphics card, an image that the host copies needs mappable memory") {
    withFeature(Feature::hostCopies, "discrete", [](Rig& rig) {
        VkPhysicalDeviceMemoryProperties memory{};
        vkGetPhysicalDeviceMemoryProperties(rig.gpu, &memory);
        const auto flagsOfFirstType = [&](VkImageUsageFlags usage) {
            const std::uint32_t types =
                requirementsOf(rig, unboundImage(rig, pictureFormat, usage)).memoryTypeBits;
            return memory.memoryTypes[std::countr_zero(types)].propertyFlags;
        };
        CHECK(flagsOfFirstType(copied) == VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT);
        CHECK(flagsOfFirstType(copied | VK_IMAGE_USAGE_HOST_TRANSFER_BIT) ==
              (VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT | coherent));
    });
}

TEST_CASE("a profile may let the host copy in the general layout alone") {
    const std::string profile = GENERATE("discrete", "integrated", "mobile");
    const Run run = withHostImage(profile, [&](Rig& rig, const HostImage& image) {
        std::array<VkImageLayout, 64> layouts{};
        VkPhysicalDeviceVulkan14Properties core{.sType =
                                                    VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_4_PROPERTIES,
                                                .copyDstLayoutCount = 64,
                                                .pCopyDstLayouts = layouts.data()};
        VkPhysicalDeviceProperties2 all{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2,
                                        .pNext = &core};
        vkGetPhysicalDeviceProperties2(rig.gpu, &all);
        CHECK((core.copySrcLayoutCount == 1 && core.copyDstLayoutCount == 1 && layouts[0] == general) ==
              (profile != "discrete"));
        const VkHostImageLayoutTransitionInfo info{.sType =
                                                       VK_STRUCTURE_TYPE_HOST_IMAGE_LAYOUT_TRANSITION_INFO,
                                                   .image = image.image,
                                                   .newLayout = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
                                                   .subresourceRange = wholeImage};
        vkTransitionImageLayout(rig.device, 1, &info);
    });
    CHECK((profile == "discrete" ? run.clean() : run.findings.mention("newLayout-09057")));
}

} // namespace
} // namespace steps::test
