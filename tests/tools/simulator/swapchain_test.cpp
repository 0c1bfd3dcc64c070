#include "observed.hpp"

#include <thread>

using namespace steps::test;

TEST_CASE("a headless surface leaves its size to the swapchain, within the GPU's limits") {
    CHECK(observe([](Rig& rig) {
              VkPhysicalDeviceProperties properties{};
              vkGetPhysicalDeviceProperties(rig.gpu, &properties);
              VkSurfaceCapabilitiesKHR plain{};
              must(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(rig.gpu, rig.surface, &plain));
              CHECK(plain.currentExtent.width == 0xFFFFFFFF);
              CHECK(plain.maxImageExtent.width >= 4096);
              CHECK(plain.maxImageExtent.width <= properties.limits.maxImageDimension2D);
              CHECK(plain.maxImageExtent.height <= properties.limits.maxFramebufferHeight);
              CHECK((plain.supportedUsageFlags & VK_IMAGE_USAGE_TRANSFER_SRC_BIT) != 0);

              const VkPhysicalDeviceSurfaceInfo2KHR info{
                  .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SURFACE_INFO_2_KHR, .surface = rig.surface};
              VkSurfaceCapabilities2KHR chained{.sType = VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_2_KHR};
              must(vkGetPhysicalDeviceSurfaceCapabilities2KHR(rig.gpu, &info, &chained));
              CHECK(std::memcmp(&chained.surfaceCapabilities, &plain, sizeof plain) == 0);

              std::uint32_t count = 0;
              must(vkGetPhysicalDeviceSurfaceFormats2KHR(rig.gpu, &info, &count, nullptr));
              CHECK(count == 4);
              count = 1;
              VkSurfaceFormat2KHR first{.sType = VK_STRUCTURE_TYPE_SURFACE_FORMAT_2_KHR};
              CHECK(vkGetPhysicalDeviceSurfaceFormats2KHR(rig.gpu, &info, &count, &first) == VK_INCOMPLETE);
              CHECK(first.surfaceFormat.format == VK_FORMAT_B8G8R8A8_SRGB);

              VkBool32 supported = VK_FALSE;
              must(vkGetPhysicalDeviceSurfaceSupportKHR(rig.gpu, 0, rig.surface, &supported));
              CHECK(supported == VK_TRUE);
              VkDeviceGroupPresentModeFlagsKHR modes = 0;
              must(vkGetDeviceGroupSurfacePresentModesKHR(rig.device, rig.surface, &modes));
              CHECK(modes == VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_BIT_KHR);
              must(vkGetPhysicalDevicePresentRectanglesKHR(rig.gpu, rig.surface, &count, nullptr));
              CHECK(count == 1);
          }).clean());
}

TEST_CASE("images come back in the order that they were presented") {
    const Environment layers = GENERATE(false, true) ? withSystemValidation() : Environment{};
    CHECK(observe(
              [](Rig& rig) {
                  const Chain chain = rig.chain();
                  for (std::uint32_t number = 0; number < 7; ++number) {
                      const Rig::Frame frame = rig.draw(chain);
                      CHECK(frame.presented == VK_SUCCESS);
                      CHECK(frame.index == number % 3);
                  }
              },
              layers)
              .clean());
}

TEST_CASE("an acquire signals its fence, and times out once the program holds every image") {
    // Holding every image is allowed with a finite time-out, but old validation layers object.
    const Run run = observe(
        [](Rig& rig) {
            const Chain chain = rig.chain();
            VkAcquireNextImageInfoKHR info{.sType = VK_STRUCTURE_TYPE_ACQUIRE_NEXT_IMAGE_INFO_KHR,
                                           .swapchain = chain.handle,
                                           .deviceMask = 1};
            std::uint32_t index = 0;
            for (std::uint32_t expected = 0; expected < 3; ++expected) {
                info.fence = rig.fence();
                must(vkAcquireNextImage2KHR(rig.device, &info, &index));
                CHECK(index == expected);
                CHECK(vkWaitForFences(rig.device, 1, &info.fence, VK_TRUE, 10'000'000'000) == VK_SUCCESS);
            }
            VkFence unused = rig.fence();
            CHECK(vkAcquireNextImageKHR(rig.device, chain.handle, 0, {}, unused, &index) == VK_NOT_READY);
            CHECK(vkAcquireNextImageKHR(rig.device, chain.handle, 1000, {}, unused, &index) == VK_TIMEOUT);
            must(vkDeviceWaitIdle(rig.device));
            CHECK(vkGetFenceStatus(rig.device, unused) == VK_NOT_READY);

            must(rig.present(chain, 1, {}, {}));
            must(vkAcquireNextImageKHR(rig.device, chain.handle, 10'000'000'000, {}, unused, &index));
            CHECK(index == 1);
        },
        withoutValidation());
    CHECK(run.trace.count("vkAcquireNextImage2KHR") == 3);
}

TEST_CASE("an image does not come back before the queue has reached its present") {
    const ScopedEnvironment simulatorAlone{{{"VK_INSTANCE_LAYERS", "VK_LAYER_STEPS_simulator"}}};
    Rig rig;
    const Chain chain = rig.chain();
    std::uint32_t index = 0;
    for (int count = 0; count < 3; ++count) {
        VkFence fence = rig.fence();
        must(vkAcquireNextImageKHR(rig.device, chain.handle, 0, {}, fence, &index));
        must(vkWaitForFences(rig.device, 1, &fence, VK_TRUE, UINT64_MAX));
    }

    // The queue stalls until the host opens this gate.
    const VkSemaphoreTypeCreateInfo timeline{.sType = VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO,
                                             .semaphoreType = VK_SEMAPHORE_TYPE_TIMELINE};
    const VkSemaphoreCreateInfo gateInfo{.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO,
                                         .pNext = &timeline};
    VkSemaphore gate{};
    must(vkCreateSemaphore(rig.device, &gateInfo, nullptr, &gate));
    rig.atEnd([&rig, gate] { vkDestroySemaphore(rig.device, gate, nullptr); });
    const VkSemaphoreSubmitInfo wait{.sType = VK_STRUCTURE_TYPE_SEMAPHORE_SUBMIT_INFO,
                                     .semaphore = gate,
                                     .value = 1,
                                     .stageMask = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT};
    const VkSubmitInfo2 stall{
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO_2, .waitSemaphoreInfoCount = 1, .pWaitSemaphoreInfos = &wait};
    must(vkQueueSubmit2(rig.queue, 1, &stall, {}));
    const VkPresentInfoKHR present{.sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
                                   .swapchainCount = 1,
                                   .pSwapchains = &chain.handle,
                                   .pImageIndices = &index};
    must(vkQueuePresentKHR(rig.queue, &present));

    CHECK(vkAcquireNextImageKHR(rig.device, chain.handle, 20'000'000, {}, rig.fence(), &index) == VK_TIMEOUT);
    const VkSemaphoreSignalInfo open{
        .sType = VK_STRUCTURE_TYPE_SEMAPHORE_SIGNAL_INFO, .semaphore = gate, .value = 1};
    must(vkSignalSemaphore(rig.device, &open));
    CHECK(vkAcquireNextImageKHR(rig.device, chain.handle, 10'000'000'000, {}, rig.fence(), &index) ==
          VK_SUCCESS);
}

TEST_CASE("a retired swapchain still presents the image that the program holds") {
    CHECK(observe([](Rig& rig) {
              const Chain old = rig.chain();
              VkSemaphore acquired = rig.semaphore();
              std::uint32_t index = 0;
              must(vkAcquireNextImageKHR(rig.device, old.handle, UINT64_MAX, acquired, {}, &index));
              VkSwapchainCreateInfoKHR info = rig.chainInfo();
              info.oldSwapchain = old.handle;
              const Chain current = rig.chain(info);
              CHECK(rig.present(old, index, acquired, {}) == VK_SUCCESS);
              CHECK(rig.draw(current).presented == VK_SUCCESS);
          }).clean());
}

TEST_CASE("a surface has one swapchain at a time") {
    observe(
        [](Rig& rig) {
            const Chain first = rig.chain();
            VkSwapchainCreateInfoKHR info = rig.chainInfo();
            VkSwapchainKHR refused{};
            CHECK(vkCreateSwapchainKHR(rig.device, &info, nullptr, &refused) ==
                  VK_ERROR_NATIVE_WINDOW_IN_USE_KHR);
            info.oldSwapchain = first.handle;
            const Chain second = rig.chain(info);
            CHECK(rig.draw(first).acquired == VK_ERROR_OUT_OF_DATE_KHR);
            rig.destroy(second);
            CHECK(rig.draw(rig.chain()).presented == VK_SUCCESS);
        },
        withoutValidation());
}

TEST_CASE("one thread may acquire while another uses the queue") {
    const Run run = observe(
        [](Rig& rig) {
            VkSwapchainCreateInfoKHR info = rig.chainInfo();
            info.minImageCount = 200;
            const Chain chain = rig.chain(info);
            const std::jthread submitter{[&](const std::stop_token& stop) {
                while (!stop.stop_requested()) {
                    vkQueueSubmit(rig.queue, 0, nullptr, {});
                    vkQueueWaitIdle(rig.queue);
                    std::this_thread::yield();
                }
            }};
            for (std::uint32_t index = 0; index + 1 < info.minImageCount;) {
                must(
                    vkAcquireNextImageKHR(rig.device, chain.handle, UINT64_MAX, rig.semaphore(), {}, &index));
            }
        },
        withValidationBelow());
    CHECK(run.clean());
}
