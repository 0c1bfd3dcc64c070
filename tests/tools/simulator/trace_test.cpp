#include "observed.hpp"

#include <set>
#include <thread>

using namespace steps::test;

namespace {

template <typename Function>
Function load(const Rig& rig, const char* name) {
    return reinterpret_cast<Function>(vkGetDeviceProcAddr(rig.device, name));
}

} // namespace

TEST_CASE("the trace has the program's calls with their arguments, and none of the layer's") {
    const Trace trace = observe([](Rig& rig) {
                            const Chain chain = rig.chain();
                            rig.draw(chain, {{0.1F, 0, 0, 1}});
                            rig.draw(chain);
                        }).trace;
    CHECK(trace.first("vkCreateInstance")["enabledExtensionNames"].has("VK_EXT_headless_surface"));
    const Call device = trace.first("vkCreateDevice");
    CHECK(device["queueCreateInfos"][0]["queuePriorities"][0] == 0.25);
    CHECK(device["VkPhysicalDeviceVulkan13Features"]["synchronization2"] == true);
    CHECK(device["VkPhysicalDeviceVulkan13Features"]["inlineUniformBlock"] == false);
    CHECK(trace.first("vkCreateSwapchainKHR")["imageUsage"].texts() ==
          std::vector<std::string>{"VK_IMAGE_USAGE_TRANSFER_DST_BIT"});

    REQUIRE(trace.frames().size() == 2);
    const Trace frame = trace.frames()[0];
    CHECK(frame.inOrder(
        {"vkAcquireNextImageKHR", "vkCmdClearColorImage", "vkQueueSubmit", "vkQueuePresentKHR"}));
    const Call acquire = frame.first("vkAcquireNextImageKHR");
    CHECK(acquire["timeout"] == UINT64_MAX);
    CHECK(acquire["fence"].isNull());
    const Value submit = frame.first("vkQueueSubmit")["submits"][0];
    CHECK(submit["waitSemaphores"][0] == acquire["semaphore"]);
    CHECK(submit["waitDstStageMask"][0].has("VK_PIPELINE_STAGE_ALL_COMMANDS_BIT"));
    CHECK(submit["signalSemaphores"] == frame.first("vkQueuePresentKHR")["waitSemaphores"]);
    CHECK(frame.first("vkCmdClearColorImage")["color"]["float32"][0] == 0.1F);
    const Value barrier = frame.last("vkCmdPipelineBarrier2")["imageMemoryBarriers"][0];
    CHECK(barrier["newLayout"] == "VK_IMAGE_LAYOUT_PRESENT_SRC_KHR");
    CHECK(barrier["srcAccessMask"].has("VK_ACCESS_2_MEMORY_WRITE_BIT"));
    CHECK(barrier["image"] == frame.last("vkGetSwapchainImagesKHR")["swapchainImages"][0]);

    // The length of this array is a member of another argument.
    CHECK(trace.first("vkAllocateCommandBuffers")["commandBuffers"].items().size() == 1);

    CHECK(trace.count("vkQueueSubmit") == 2);
    CHECK(trace.count("vkCreateImage|vkCreateBuffer|vkAllocateMemory|vkCreateFence|vkCmdCopy*") == 0);
    CHECK(trace[trace.size() - 1].name == "vkDestroyInstance");
}

TEST_CASE("ids are never reused, though handles are") {
    const Trace trace = observe(
                            [](Rig& rig) {
                                for (int round = 0; round < 10; ++round) {
                                    rig.destroy(rig.chain());
                                }
                            },
                            withoutValidation())
                            .trace;
    std::set<std::uint64_t> ids;
    for (const Call& created : trace.all("vkCreateSwapchainKHR")) {
        ids.insert(created["swapchain"].integer());
        const Trace uses = trace.with("swapchain", created["swapchain"]);
        CHECK(uses.count("vkDestroySwapchainKHR") == 1);
        for (const Value& image : uses.last("vkGetSwapchainImagesKHR")["swapchainImages"].items()) {
            ids.insert(image.integer());
        }
    }
    CHECK(ids.size() == 40);
}

TEST_CASE("names reach the trace, on the layer's own handles too") {
    const Environment layers = GENERATE(Environment{}, withoutValidation());
    const Run run = observe(
        [](Rig& rig) {
            const auto name = [&](VkObjectType type, auto handle, const char* text) {
                const VkDebugUtilsObjectNameInfoEXT info{
                    .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT,
                    .objectType = type,
                    .objectHandle = reinterpret_cast<std::uint64_t>(handle),
                    .pObjectName = text};
                must(load<PFN_vkSetDebugUtilsObjectNameEXT>(rig, "vkSetDebugUtilsObjectNameEXT")(rig.device,
                                                                                                 &info));
            };
            name(VK_OBJECT_TYPE_SWAPCHAIN_KHR, rig.chain().handle, "\"caf\xC3\xA9\"\n\\ \xFF");
            name(VK_OBJECT_TYPE_SURFACE_KHR, rig.surface, "surface");
        },
        layers);
    const Call named = run.trace.first("vkSetDebugUtilsObjectNameEXT");
    CHECK(named["objectName"] == "\"caf\xC3\xA9\"\n\\ \xEF\xBF\xBD");
    CHECK(named["objectHandle"] == run.trace.first("vkCreateSwapchainKHR")["swapchain"]);
}

TEST_CASE("raw data is kept, an alias goes by its newest name, and an ignored pointer is not followed") {
    const Trace trace =
        observe(
            [](Rig& rig) {
                VkBuffer buffer = rig.buffer(16);
                rig.record([&](VkCommandBuffer commands) {
                    const float data = 1.5F;
                    vkCmdUpdateBuffer(commands, buffer, 0, sizeof data, &data);
                    const VkDependencyInfo nothing{.sType = VK_STRUCTURE_TYPE_DEPENDENCY_INFO};
                    load<PFN_vkCmdPipelineBarrier2KHR>(rig, "vkCmdPipelineBarrier2KHR")(commands, &nothing);
                });
                const VkBufferCreateInfo info{.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                                              .size = 16,
                                              .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT,
                                              .sharingMode = VK_SHARING_MODE_EXCLUSIVE,
                                              .queueFamilyIndexCount = 2,
                                              .pQueueFamilyIndices =
                                                  reinterpret_cast<const std::uint32_t*>(8)};
                must(vkCreateBuffer(rig.device, &info, nullptr, &buffer));
                vkDestroyBuffer(rig.device, buffer, nullptr);
                CHECK(vkGetDeviceProcAddr(rig.device, "vkCmdTraceRaysKHR") == nullptr);
            },
            withoutValidation())
            .trace;
    CHECK(trace.first("vkCmdUpdateBuffer")["data"].bytesAs<float>() == 1.5F);
    CHECK(trace.count("vkCmdPipelineBarrier2") == 1);
    CHECK_FALSE(trace.last("vkCreateBuffer").has("queueFamilyIndices"));
}

TEST_CASE("threads do not mix their lines or their ids") {
    const Trace trace =
        observe(
            [](Rig& rig) {
                std::vector<std::jthread> threads(4);
                for (std::jthread& thread : threads) {
                    thread = std::jthread{[&] {
                        const VkFenceCreateInfo info{.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
                        for (int round = 0; round < 200; ++round) {
                            VkFence fence{};
                            vkCreateFence(rig.device, &info, nullptr, &fence);
                            vkDestroyFence(rig.device, fence, nullptr);
                        }
                    }};
                }
            },
            withoutValidation())
            .trace;
    const auto idsIn = [&](const char* function) {
        std::set<std::uint64_t> ids;
        for (const Call& call : trace.all(function)) {
            ids.insert(call["fence"].integer());
        }
        return ids;
    };
    CHECK(idsIn("vkCreateFence").size() == 800);
    CHECK((idsIn("vkCreateFence") == idsIn("vkDestroyFence")));
}

TEST_CASE("a second instance continues the trace") {
    const Observer observer;
    const ScopedEnvironment scope{observer.environment()};
    for (int round = 0; round < 2; ++round) {
        const Rig rig;
    }
    const Trace created = observer.trace().all("vkCreateInstance");
    CHECK(created[0]["instance"] != created[1]["instance"]);
}

TEST_CASE("the trace survives a crash") {
    const Run run = runClient("kill");
    CHECK(run.outcome.signal != 0);
    CHECK(run.trace.last("vk*").name == "vkQueuePresentKHR");
}
