#include "observed.hpp"
#include "resources.hpp"
#include "support/pictures.hpp"

#include <algorithm>
#include <regex>
#include <sstream>

namespace steps::test {
namespace {

std::vector<VkSurfaceFormatKHR> surfaceFormatsOf(const Rig& rig) {
    std::vector<VkSurfaceFormatKHR> formats(16);
    std::uint32_t count = 16;
    must(vkGetPhysicalDeviceSurfaceFormatsKHR(rig.gpu, rig.surface, &count, formats.data()));
    formats.resize(count);
    return formats;
}

/// Draws as a correct program does, and tells what it met: "A" for an acquire, "P" for a present, then "!"
/// for out of date or "~" for suboptimal, and each size that the surface gave.
std::string storyOfRestless(const std::string& seed, int frames, const std::string& profile = "restless") {
    std::ostringstream story;
    const auto use = [&](Rig& rig) {
        VkSwapchainCreateInfoKHR info = rig.chainInfo();
        info.imageExtent = {80, 60};
        Chain chain = rig.chain(info);
        for (int shown = 0; shown < frames;) {
            const Rig::Frame frame = rig.draw(chain);
            shown += frame.presented >= 0 ? 1 : 0;
            const VkResult result = frame.acquired != VK_SUCCESS ? frame.acquired : frame.presented;
            if (result == VK_SUCCESS) {
                continue;
            }
            story << (frame.acquired != VK_SUCCESS ? " A" : " P") << (result < 0 ? '!' : '~');
            do {
                info.imageExtent = capabilitiesOf(rig).currentExtent;
                story << ' ' << info.imageExtent.width << 'x' << info.imageExtent.height;
            } while (info.imageExtent.height == 0);
            rig.destroy(chain);
            chain = rig.chain(info);
        }
    };
    CHECK(onProfile(profile, use, {{"VKSTEPS_SEED", seed}}).clean());
    return story.str();
}

std::vector<std::uint32_t> orderOfImages(const std::string& seed) {
    std::vector<std::uint32_t> order;
    const auto use = [&](Rig& rig) {
        const Chain chain = rig.chain();
        while (order.size() < 24) {
            order.push_back(rig.draw(chain).index);
        }
    };
    CHECK(onProfile("lagging", use, {{"VKSTEPS_SEED", seed}}).clean());
    return order;
}

TEST_CASE("restless brings every disturbance within four frames, and repeats by its seed") {
    const std::string story = storyOfRestless("1", 4);
    for (const char* part : {"A!", "P!", "A~", "P~"}) {
        CHECK_THAT(story, containsText(part));
    }
    const std::string longer = storyOfRestless("1", 80);
    CHECK(longer.size() > story.size());
    CHECK(storyOfRestless("1", 80) == longer);
    CHECK(storyOfRestless("2", 80) != longer);
}

TEST_CASE("only minimized has sizes with no area, and its other sizes are those of restless") {
    const std::string minimized = storyOfRestless("1", 80, "minimized");
    CHECK_THAT(storyOfRestless("1", 4, "minimized"), containsText(" 0x0") && containsText(" 120x0"));
    CHECK(std::regex_replace(minimized, std::regex{" (120|0)x0"}, "") == storyOfRestless("1", 80));
}

TEST_CASE("held images come back in a seeded order, and never the one that was just presented") {
    const std::vector<std::uint32_t> order = orderOfImages("1");
    CHECK(std::set(order.begin(), order.begin() + 4).size() == 4);
    CHECK((std::ranges::adjacent_find(order) == order.end()));
    CHECK_FALSE(std::equal(order.begin() + 4, order.end(), order.begin()));
    CHECK(orderOfImages("1") == order);
    CHECK(orderOfImages("2") != order);
}

TEST_CASE("a present's semaphore may be signaled again only once its image is back, or the queue is idle") {
    const bool waits = GENERATE(true, false);
    const auto use = [&](Rig& rig) {
        const Chain chain = rig.chain();
        VkSemaphore acquired = rig.semaphore();
        VkSemaphore drawn = rig.semaphore();
        std::uint32_t index = 0;
        must(vkAcquireNextImageKHR(rig.device, chain.handle, UINT64_MAX, acquired, {}, &index));
        const auto show = [&](VkCommandBuffer commands) {
            transition(commands, chain.images[index], VK_IMAGE_LAYOUT_UNDEFINED,
                       VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
        };
        rig.submit(rig.record(show), acquired, drawn);
        const VkPresentInfoKHR info{.sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
                                    .waitSemaphoreCount = 1,
                                    .pWaitSemaphores = &drawn,
                                    .swapchainCount = 1,
                                    .pSwapchains = &chain.handle,
                                    .pImageIndices = &index};
        must(vkQueuePresentKHR(rig.queue, &info));
        must(waits ? vkQueueWaitIdle(rig.queue) : VK_SUCCESS);
        rig.submit(rig.record(fullBarrier), {}, drawn);
    };
    const Run run = onProfile("lagging", use, withoutValidation());
    CHECK(run.findings.all.size() == (waits ? 0U : 1U));
}

TEST_CASE("each display offers what its profile says") {
    const auto wayland = [](Rig& rig) {
        CHECK(capabilitiesOf(rig).currentExtent.width == UINT32_MAX);
        VkSwapchainCreateInfoKHR info = rig.chainInfo();
        info.minImageCount = capabilitiesOf(rig).minImageCount;
        CHECK(rig.chain(info).images.size() == 5);
    };
    const auto split = [](Rig& rig) {
        CHECK(capabilitiesOf(rig).minImageCount == capabilitiesOf(rig).maxImageCount);
        for (const std::uint32_t family : {0U, 1U}) {
            VkBool32 presents = VK_FALSE;
            must(vkGetPhysicalDeviceSurfaceSupportKHR(rig.gpu, family, rig.surface, &presents));
            CHECK(presents == family);
        }
    };
    const auto mobile = [](Rig& rig) {
        CHECK(capabilitiesOf(rig).supportedCompositeAlpha == VK_COMPOSITE_ALPHA_INHERIT_BIT_KHR);
        CHECK(capabilitiesOf(rig).currentTransform == VK_SURFACE_TRANSFORM_ROTATE_90_BIT_KHR);
        CHECK(surfaceFormatsOf(rig).at(0).format == VK_FORMAT_R8G8B8A8_SRGB);
    };
    CHECK(onProfile("wayland", wayland).clean());
    CHECK(onProfile("split-present", split).clean());
    CHECK(onProfile("mobile", mobile).clean());
}

TEST_CASE("an HDR frame is captured as an ordinary display would show it") {
    // A fifth of white's light, which sRGB stores as 124: as PQ for 40.6 cd/m², in linear light, and as sRGB.
    const std::size_t which = GENERATE(0, 1, 2);
    const float gray = std::array{0.4209F, 0.2F, 0.4845F}.at(which);
    const auto use = [&](Rig& rig) {
        const VkSurfaceFormatKHR format = surfaceFormatsOf(rig).at(which);
        VkSwapchainCreateInfoKHR info = rig.chainInfo(format.format);
        info.imageColorSpace = format.colorSpace;
        rig.draw(rig.chain(info), {.float32 = {gray, gray, gray, 1}});
    };
    const Run run = onProfile("hdr", use);
    CHECK(run.clean());
    CHECK(matchesOracle(
        run.picture(), [](std::uint32_t, std::uint32_t) { return srgbPixel(0.2, 0.2, 0.2); }, "hdr"));
}

TEST_CASE("a picture that the program has turned clockwise is captured upright") {
    const auto use = [](Rig& rig) {
        VkSwapchainCreateInfoKHR info = rig.chainInfo(VK_FORMAT_R8G8B8A8_UNORM);
        info.preTransform = VK_SURFACE_TRANSFORM_ROTATE_90_BIT_KHR;
        info.compositeAlpha = VK_COMPOSITE_ALPHA_INHERIT_BIT_KHR;
        const Chain chain = rig.chain(info);
        const Mapped pixels = mappedBuffer(rig, 32, coherent);
        std::ranges::fill(pixels.words, 0);
        pixels.words[7] = 0xFF; // Turned, the top left corner is at the top right.

        VkFence acquired = rig.fence();
        std::uint32_t index = 0;
        must(vkAcquireNextImageKHR(rig.device, chain.handle, UINT64_MAX, {}, acquired, &index));
        must(vkWaitForFences(rig.device, 1, &acquired, VK_TRUE, UINT64_MAX));
        rig.run([&](VkCommandBuffer commands) {
            const VkBufferImageCopy region{.imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
                                           .imageExtent = {8, 4, 1}};
            transition(commands, chain.images[index], VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_GENERAL);
            vkCmdCopyBufferToImage(commands, pixels.buffer, chain.images[index], VK_IMAGE_LAYOUT_GENERAL, 1,
                                   &region);
            transition(commands, chain.images[index], VK_IMAGE_LAYOUT_GENERAL,
                       VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
        });
        const VkPresentInfoKHR present{.sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
                                       .swapchainCount = 1,
                                       .pSwapchains = &chain.handle,
                                       .pImageIndices = &index};
        must(vkQueuePresentKHR(rig.queue, &present));
    };
    const Run run = onProfile("mobile", use);
    CHECK(run.clean());
    CHECK(run.picture().width == 4);
    CHECK(matchesOracle(
        run.picture(), [](std::uint32_t x, std::uint32_t y) { return Pixel{.red = x + y == 0 ? 255 : 0}; },
        "turned"));
}

} // namespace
} // namespace steps::test
