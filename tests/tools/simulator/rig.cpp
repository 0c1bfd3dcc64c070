#include "rig.hpp"

#include <stdexcept>
#include <string>

namespace steps::test {

void must(VkResult result) {
    if (result != VK_SUCCESS) {
        throw std::runtime_error{"a Vulkan call returned " + std::to_string(result)};
    }
}

Rig::Rig(bool everything, const Extras& extras) {
    const VkApplicationInfo application{.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                        .apiVersion = extras.apiVersion};
    std::vector<const char*> extensions{"VK_KHR_surface", "VK_EXT_headless_surface",
                                        "VK_KHR_get_surface_capabilities2", "VK_EXT_debug_utils"};
    if (everything) {
        extensions.insert(extensions.end(),
                          {"VK_KHR_portability_enumeration", "VK_EXT_swapchain_colorspace"});
    }
    if (extras.instanceExtension != nullptr) {
        extensions.push_back(extras.instanceExtension);
    }
    const VkInstanceCreateInfo instanceInfo{
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .flags = everything ? VkFlags{VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR} : 0,
        .pApplicationInfo = &application,
        .enabledExtensionCount = static_cast<std::uint32_t>(extensions.size()),
        .ppEnabledExtensionNames = extensions.data()};
    must(vkCreateInstance(&instanceInfo, nullptr, &instance));
    const VkHeadlessSurfaceCreateInfoEXT surfaceInfo{.sType =
                                                         VK_STRUCTURE_TYPE_HEADLESS_SURFACE_CREATE_INFO_EXT};
    must(reinterpret_cast<PFN_vkCreateHeadlessSurfaceEXT>(vkGetInstanceProcAddr(
        instance, "vkCreateHeadlessSurfaceEXT"))(instance, &surfaceInfo, nullptr, &surface));
    std::vector<VkPhysicalDevice> gpus(8);
    auto count = static_cast<std::uint32_t>(gpus.size());
    must(vkEnumeratePhysicalDevices(instance, &count, gpus.data()));
    gpu = gpus.at(everything ? count - 1 : 0);
    createDevice(everything, extras);
}

void Rig::createDevice(bool everything, const Extras& extras) {
    std::uint32_t familyCount = 1;
    if (everything) {
        vkGetPhysicalDeviceQueueFamilyProperties(gpu, &familyCount, nullptr);
    }
    std::vector<VkQueueFamilyProperties> families(familyCount);
    vkGetPhysicalDeviceQueueFamilyProperties(gpu, &familyCount, families.data());
    const std::vector<float> priorities(64, 0.25F);
    std::vector<VkDeviceQueueCreateInfo> queues(familyCount);
    for (std::uint32_t family = 0; family < familyCount; ++family) {
        queues[family] = {.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                          .queueFamilyIndex = family,
                          .queueCount = everything ? families[family].queueCount : 1,
                          .pQueuePriorities = priorities.data()};
    }
    VkPhysicalDeviceVulkan12Features older{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES,
                                           .timelineSemaphore = VK_TRUE};
    const VkPhysicalDeviceVulkan13Features features{.sType =
                                                        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES,
                                                    .pNext = &older,
                                                    .privateData = VK_TRUE,
                                                    .shaderDemoteToHelperInvocation = VK_TRUE,
                                                    .synchronization2 = VK_TRUE,
                                                    .dynamicRendering = VK_TRUE,
                                                    .maintenance4 = VK_TRUE};
    std::vector<const char*> deviceExtensions{"VK_KHR_swapchain", "VK_KHR_synchronization2"};
    if (everything && extensionsOf(gpu).contains("VK_KHR_portability_subset")) {
        deviceExtensions.push_back("VK_KHR_portability_subset");
    }
    if (extras.extension == nullptr) {
        older.pNext = extras.features;
    } else if (extensionsOf(gpu).contains(extras.extension)) {
        deviceExtensions.push_back(extras.extension);
        older.pNext = extras.features;
        if (deviceExtensions.back() == std::string{"VK_EXT_descriptor_heap"}) {
            deviceExtensions.push_back("VK_KHR_maintenance5");
            older.bufferDeviceAddress = VK_TRUE;
        }
        older.drawIndirectCount = deviceExtensions.back() == std::string{"VK_KHR_draw_indirect_count"};
    }
    VkPhysicalDeviceFeatures plain{};
    if (extras.enable) {
        extras.enable(plain, older);
    }
    const VkDeviceCreateInfo deviceInfo{.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                        .pNext = &features,
                                        .queueCreateInfoCount = familyCount,
                                        .pQueueCreateInfos = queues.data(),
                                        .enabledExtensionCount =
                                            static_cast<std::uint32_t>(deviceExtensions.size()),
                                        .ppEnabledExtensionNames = deviceExtensions.data(),
                                        .pEnabledFeatures = &plain};
    must(vkCreateDevice(gpu, &deviceInfo, nullptr, &device));
    vkGetDeviceQueue(device, 0, 0, &queue);
    for (std::uint32_t family = 0; family < familyCount; ++family) {
        const VkCommandPoolCreateInfo poolInfo{.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                               .queueFamilyIndex = family};
        must(vkCreateCommandPool(device, &poolInfo, nullptr, &pools_.emplace_back()));
    }
}

Rig::~Rig() {
    vkDeviceWaitIdle(device);
    for (VkSwapchainKHR swapchain : swapchains_) {
        vkDestroySwapchainKHR(device, swapchain, nullptr);
    }
    for (VkCommandPool pool : pools_) {
        vkDestroyCommandPool(device, pool, nullptr);
    }
    for (; !cleanUps_.empty(); cleanUps_.pop_back()) {
        cleanUps_.back()();
    }
    vkDestroyDevice(device, nullptr);
    vkDestroySurfaceKHR(instance, surface, nullptr);
    vkDestroyInstance(instance, nullptr);
}

VkSemaphore Rig::semaphore() {
    const VkSemaphoreCreateInfo info{.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO};
    VkSemaphore made{};
    must(vkCreateSemaphore(device, &info, nullptr, &made));
    atEnd([this, made] { vkDestroySemaphore(device, made, nullptr); });
    return made;
}

VkFence Rig::fence() {
    const VkFenceCreateInfo info{.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    VkFence made{};
    must(vkCreateFence(device, &info, nullptr, &made));
    atEnd([this, made] { vkDestroyFence(device, made, nullptr); });
    return made;
}

VkDeviceMemory Rig::memory(const VkMemoryRequirements& requirements) {
    VkMemoryAllocateInfo info{.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
                              .allocationSize = requirements.size};
    while ((requirements.memoryTypeBits & (1U << info.memoryTypeIndex)) == 0) {
        ++info.memoryTypeIndex;
    }
    VkDeviceMemory made{};
    must(vkAllocateMemory(device, &info, nullptr, &made));
    atEnd([this, made] { vkFreeMemory(device, made, nullptr); });
    return made;
}

VkBuffer Rig::buffer(VkDeviceSize size) {
    const VkBufferCreateInfo info{.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                                  .size = size,
                                  .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT |
                                           VK_BUFFER_USAGE_TRANSFER_DST_BIT |
                                           VK_BUFFER_USAGE_STORAGE_BUFFER_BIT};
    VkBuffer made{};
    must(vkCreateBuffer(device, &info, nullptr, &made));
    VkMemoryRequirements requirements{};
    vkGetBufferMemoryRequirements(device, made, &requirements);
    must(vkBindBufferMemory(device, made, memory(requirements), 0));
    atEnd([this, made] { vkDestroyBuffer(device, made, nullptr); });
    return made;
}

VkQueue Rig::queueOf(std::uint32_t family, std::uint32_t index) const {
    VkQueue found{};
    vkGetDeviceQueue(device, family, index, &found);
    return found;
}

void Rig::run(const std::function<void(VkCommandBuffer)>& commands, std::uint32_t family) {
    VkCommandBuffer recorded = record(commands, family);
    const VkSubmitInfo info{
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &recorded};
    must(vkQueueSubmit(queueOf(family), 1, &info, VK_NULL_HANDLE));
    must(vkQueueWaitIdle(queueOf(family)));
}

VkCommandBuffer Rig::record(const std::function<void(VkCommandBuffer)>& commands, std::uint32_t family) {
    const VkCommandBufferAllocateInfo info{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                           .commandPool = pools_.at(family),
                                           .commandBufferCount = 1};
    VkCommandBuffer made{};
    must(vkAllocateCommandBuffers(device, &info, &made));
    const VkCommandBufferBeginInfo begin{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    must(vkBeginCommandBuffer(made, &begin));
    commands(made);
    must(vkEndCommandBuffer(made));
    return made;
}

VkCommandBuffer Rig::recordSecondary(const std::function<void(VkCommandBuffer)>& commands,
                                     const void* inherited) {
    const VkCommandBufferAllocateInfo info{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                           .commandPool = pools_.front(),
                                           .level = VK_COMMAND_BUFFER_LEVEL_SECONDARY,
                                           .commandBufferCount = 1};
    VkCommandBuffer made{};
    must(vkAllocateCommandBuffers(device, &info, &made));
    const VkCommandBufferInheritanceInfo inheritance{
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_INFO, .pNext = inherited};
    const VkCommandBufferBeginInfo begin{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                         .pInheritanceInfo = &inheritance};
    must(vkBeginCommandBuffer(made, &begin));
    commands(made);
    must(vkEndCommandBuffer(made));
    return made;
}

void Rig::submit(VkCommandBuffer commands, VkSemaphore wait, VkSemaphore signal) const {
    const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    const VkSubmitInfo info{.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                            .waitSemaphoreCount = wait != VK_NULL_HANDLE ? 1U : 0U,
                            .pWaitSemaphores = &wait,
                            .pWaitDstStageMask = &stage,
                            .commandBufferCount = 1,
                            .pCommandBuffers = &commands,
                            .signalSemaphoreCount = signal != VK_NULL_HANDLE ? 1U : 0U,
                            .pSignalSemaphores = &signal};
    must(vkQueueSubmit(queue, 1, &info, VK_NULL_HANDLE));
}

VkSwapchainCreateInfoKHR Rig::chainInfo(VkFormat format) const {
    return {.sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
            .surface = surface,
            .minImageCount = 3,
            .imageFormat = format,
            .imageExtent = {8, 4},
            .imageArrayLayers = 1,
            .imageUsage = VK_IMAGE_USAGE_TRANSFER_DST_BIT,
            .preTransform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
            .compositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
            .presentMode = VK_PRESENT_MODE_FIFO_KHR};
}

Chain Rig::chain(const VkSwapchainCreateInfoKHR& info) {
    Chain made;
    must(vkCreateSwapchainKHR(device, &info, nullptr, &made.handle));
    swapchains_.push_back(made.handle);
    std::uint32_t count = 0;
    must(vkGetSwapchainImagesKHR(device, made.handle, &count, nullptr));
    made.images.resize(count);
    must(vkGetSwapchainImagesKHR(device, made.handle, &count, made.images.data()));
    return made;
}

void Rig::destroy(const Chain& chain) {
    must(vkDeviceWaitIdle(device));
    destroyAtOnce(chain);
}

void Rig::destroyAtOnce(const Chain& chain) {
    std::erase(swapchains_, chain.handle);
    vkDestroySwapchainKHR(device, chain.handle, nullptr);
}

VkResult Rig::present(const Chain& chain, std::uint32_t index, VkSemaphore acquired,
                      VkClearColorValue color) {
    VkImage image = chain.images.at(index);
    VkSemaphore drawn = semaphore();
    VkCommandBuffer clear = record([&](VkCommandBuffer commands) {
        transition(commands, image, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_GENERAL);
        vkCmdClearColorImage(commands, image, VK_IMAGE_LAYOUT_GENERAL, &color, 1, &wholeImage);
        transition(commands, image, VK_IMAGE_LAYOUT_GENERAL, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
    });
    submit(clear, acquired, drawn);

    VkResult own = VK_ERROR_UNKNOWN;
    const VkPresentInfoKHR info{.sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
                                .waitSemaphoreCount = 1,
                                .pWaitSemaphores = &drawn,
                                .swapchainCount = 1,
                                .pSwapchains = &chain.handle,
                                .pImageIndices = &index,
                                .pResults = &own};
    const VkResult overall = vkQueuePresentKHR(queue, &info);
    if (own != overall) {
        throw std::runtime_error{"pResults differs from the present's own result"};
    }
    return overall;
}

Rig::Frame Rig::draw(const Chain& chain, VkClearColorValue color) {
    Frame frame;
    VkSemaphore acquired = semaphore();
    frame.acquired = vkAcquireNextImageKHR(device, chain.handle, UINT64_MAX, acquired, {}, &frame.index);
    if (frame.acquired >= 0) {
        frame.presented = present(chain, frame.index, acquired, color);
    }
    return frame;
}

void transition(VkCommandBuffer commands, VkImage image, VkImageLayout from, VkImageLayout to) {
    const VkImageMemoryBarrier2 barrier{.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER_2,
                                        .srcStageMask = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT,
                                        .srcAccessMask = VK_ACCESS_2_MEMORY_WRITE_BIT,
                                        .dstStageMask = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT,
                                        .dstAccessMask =
                                            VK_ACCESS_2_MEMORY_READ_BIT | VK_ACCESS_2_MEMORY_WRITE_BIT,
                                        .oldLayout = from,
                                        .newLayout = to,
                                        .image = image,
                                        .subresourceRange = wholeImage};
    const VkDependencyInfo info{.sType = VK_STRUCTURE_TYPE_DEPENDENCY_INFO,
                                .imageMemoryBarrierCount = 1,
                                .pImageMemoryBarriers = &barrier};
    vkCmdPipelineBarrier2(commands, &info);
}

std::set<std::string> extensionsOf(VkPhysicalDevice gpu) {
    std::uint32_t count = 0;
    must(vkEnumerateDeviceExtensionProperties(gpu, nullptr, &count, nullptr));
    std::vector<VkExtensionProperties> all(count);
    must(vkEnumerateDeviceExtensionProperties(gpu, nullptr, &count, all.data()));
    std::set<std::string> names;
    for (const VkExtensionProperties& extension : all) {
        names.insert(extension.extensionName);
    }
    return names;
}

void fullBarrier(VkCommandBuffer commands) {
    const VkMemoryBarrier barrier{.sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER,
                                  .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
                                  .dstAccessMask = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT};
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0,
                         1, &barrier, 0, nullptr, 0, nullptr);
}

void hostBarrier(VkCommandBuffer commands) {
    const VkMemoryBarrier barrier{.sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER,
                                  .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
                                  .dstAccessMask = VK_ACCESS_HOST_READ_BIT};
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_PIPELINE_STAGE_HOST_BIT, 0, 1,
                         &barrier, 0, nullptr, 0, nullptr);
}

} // namespace steps::test
