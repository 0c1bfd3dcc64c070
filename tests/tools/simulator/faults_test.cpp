#include "observed.hpp"

using namespace steps::test;

namespace {

Environment failing(const std::string& list) {
    return {{"VKSTEPS_FAIL", list}};
}

Chain replace(Rig& rig, const Chain& old) {
    VkSwapchainCreateInfoKHR info = rig.chainInfo();
    info.oldSwapchain = old.handle;
    return rig.chain(info);
}

} // namespace

TEST_CASE("an out-of-date acquire signals nothing, and lasts until the swapchain is replaced") {
    CHECK(observe(
              [](Rig& rig) {
                  const Chain chain = rig.chain();
                  CHECK(rig.draw(chain).acquired == VK_SUCCESS);
                  VkFence fence = rig.fence();
                  std::uint32_t index = 0;
                  CHECK(vkAcquireNextImageKHR(rig.device, chain.handle, UINT64_MAX, {}, fence, &index) ==
                        VK_ERROR_OUT_OF_DATE_KHR);
                  must(vkDeviceWaitIdle(rig.device));
                  CHECK(vkGetFenceStatus(rig.device, fence) == VK_NOT_READY);
                  CHECK(rig.draw(chain).acquired == VK_ERROR_OUT_OF_DATE_KHR);
                  CHECK(rig.draw(replace(rig, chain)).presented == VK_SUCCESS);
              },
              failing("vkAcquireNextImageKHR:2:VK_ERROR_OUT_OF_DATE_KHR"))
              .clean());
}

TEST_CASE("a suboptimal call still does its work") {
    CHECK(observe(
              [](Rig& rig) {
                  const Chain chain = rig.chain();
                  CHECK(rig.draw(chain).acquired == VK_SUBOPTIMAL_KHR);
                  CHECK(rig.draw(chain).presented == VK_SUBOPTIMAL_KHR);
                  const Rig::Frame third = rig.draw(chain);
                  CHECK(third.index == 2);
                  CHECK(third.presented == VK_SUCCESS);
              },
              failing("vkAcquireNextImageKHR:1:VK_SUBOPTIMAL_KHR,vkQueuePresentKHR:2:VK_SUBOPTIMAL_KHR"))
              .clean());
}

TEST_CASE("an out-of-date present lasts too") {
    CHECK(observe(
              [](Rig& rig) {
                  const Chain chain = rig.chain();
                  CHECK(rig.draw(chain).presented == VK_ERROR_OUT_OF_DATE_KHR);
                  CHECK(rig.draw(chain).acquired == VK_ERROR_OUT_OF_DATE_KHR);
                  CHECK(rig.draw(replace(rig, chain)).presented == VK_SUCCESS);
              },
              failing("vkQueuePresentKHR:1:VK_ERROR_OUT_OF_DATE_KHR"))
              .clean());
}

TEST_CASE("a lost surface stays lost") {
    const std::string function = GENERATE("vkAcquireNextImageKHR", "vkQueuePresentKHR");
    CHECK(observe(
              [](Rig& rig) {
                  const Chain chain = rig.chain();
                  CHECK(rig.draw(chain).presented != VK_SUCCESS);
                  CHECK(rig.draw(chain).acquired == VK_ERROR_SURFACE_LOST_KHR);
                  VkSurfaceCapabilitiesKHR capabilities{};
                  CHECK(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(rig.gpu, rig.surface, &capabilities) ==
                        VK_ERROR_SURFACE_LOST_KHR);
              },
              failing(function + ":1:VK_ERROR_SURFACE_LOST_KHR"))
              .clean());
}

TEST_CASE("a failed creation still retires the old swapchain") {
    CHECK(observe(
              [](Rig& rig) {
                  VkSwapchainCreateInfoKHR info = rig.chainInfo();
                  info.oldSwapchain = rig.chain().handle;
                  VkSwapchainKHR refused{};
                  CHECK(vkCreateSwapchainKHR(rig.device, &info, nullptr, &refused) ==
                        VK_ERROR_INITIALIZATION_FAILED);
                  CHECK(rig.draw(rig.chain()).presented == VK_SUCCESS);
              },
              failing("vkCreateSwapchainKHR:2:VK_ERROR_INITIALIZATION_FAILED"))
              .clean());
}

TEST_CASE("any call can run out of memory, once, and leaves null handles where it must") {
    const auto use = [](Rig& rig) {
        CHECK_NOTHROW(rig.fence());
        CHECK_THROWS(rig.fence());
        CHECK_NOTHROW(rig.fence());

        const VkCommandPoolCreateInfo poolInfo{.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO};
        VkCommandBufferAllocateInfo info{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                         .commandBufferCount = 1};
        must(vkCreateCommandPool(rig.device, &poolInfo, nullptr, &info.commandPool));
        auto* buffer = reinterpret_cast<VkCommandBuffer>(&info);
        CHECK(vkAllocateCommandBuffers(rig.device, &info, &buffer) == VK_ERROR_OUT_OF_DEVICE_MEMORY);
        CHECK(buffer == VK_NULL_HANDLE);
        vkDestroyCommandPool(rig.device, info.commandPool, nullptr);
    };
    CHECK(observe(use, failing("vkCreateFence:2:VK_ERROR_OUT_OF_HOST_MEMORY,"
                               "vkAllocateCommandBuffers:1:VK_ERROR_OUT_OF_DEVICE_MEMORY"))
              .clean());
}

TEST_CASE("a lost device stays lost, for the calls that can say so") {
    const auto use = [](Rig& rig) {
        CHECK(vkQueueSubmit(rig.queue, 0, nullptr, {}) == VK_SUCCESS);
        CHECK(vkQueueSubmit(rig.queue, 0, nullptr, {}) == VK_ERROR_DEVICE_LOST);
        CHECK(vkQueueWaitIdle(rig.queue) == VK_ERROR_DEVICE_LOST);
        CHECK(vkGetFenceStatus(rig.device, rig.fence()) == VK_ERROR_DEVICE_LOST);
    };
    CHECK(observe(use, failing("vkQueueSubmit:2:VK_ERROR_DEVICE_LOST")).clean());
}

TEST_CASE("GPUs report the version that is asked for, and never more than their own") {
    const auto reported = [](const std::string& version) {
        VkPhysicalDeviceProperties plain{};
        VkPhysicalDeviceProperties2 chained{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2};
        observe(
            [&](Rig& rig) {
                vkGetPhysicalDeviceProperties(rig.gpu, &plain);
                vkGetPhysicalDeviceProperties2(rig.gpu, &chained);
            },
            merged(withoutValidation(), {{"VKSTEPS_API_VERSION", version}}));
        CHECK(plain.apiVersion == chained.properties.apiVersion);
        return plain.apiVersion;
    };
    CHECK(reported("1.2") == VK_API_VERSION_1_2);
    CHECK(reported("1.9") == reported(""));
}

TEST_CASE("a malformed setting stops the instance, and says what is wrong") {
    struct Case {
        const char* variable;
        const char* value;
        const char* message;
    };
    const Case bad = GENERATE(
        Case{"VKSTEPS_FAIL", "vkQueuePresentKHR:1", "FUNCTION:N:RESULT"},
        Case{"VKSTEPS_FAIL", "vkQueuePresentKHR:0:VK_SUBOPTIMAL_KHR", "the first call is 1"},
        Case{"VKSTEPS_FAIL", "vkQueuePresentKHR:2x:VK_SUBOPTIMAL_KHR", "a whole number"},
        Case{"VKSTEPS_FAIL", "vkQueuePresentKHR:1:VK_TIMEOUT", " VK_SUBOPTIMAL_KHR."},
        Case{"VKSTEPS_FAIL", "vkCmdDraw:1:VK_SUBOPTIMAL_KHR", "a Vulkan function that can fail"},
        Case{"VKSTEPS_FAIL", "vkCreateFence:1:VK_ERROR_DEVICE_LOST", "one of: VK_ERROR_OUT_OF_HOST_MEMORY"},
        Case{"VKSTEPS_SEED", "-1", "a whole number"}, Case{"VKSTEPS_API_VERSION", "old", "such as 1.2"},
        Case{"VKSTEPS_TRACE", "missing/trace.jsonl", "cannot write missing/trace.jsonl"});
    const Run run = runClient("return", {{bad.variable, bad.value}, {"VKSTEPS_REPORT", ""}});
    CHECK(run.exitedWith(1));
    CHECK_THAT(run.outcome.err, containsText(bad.variable) && containsText(bad.message));
}
