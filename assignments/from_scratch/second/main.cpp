// Another way: the C API, a render pass, uniform buffers, reversed depth, no culling, a resize callback,
// and a debug messenger. Events are handled after each frame.
#define GLFW_INCLUDE_NONE
#define GLFW_INCLUDE_VULKAN
#include <GLFW/glfw3.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <functional>
#include <iostream>
#include <numbers>
#include <string>
#include <vector>

extern "C" const std::uint32_t scene_vert[], scene_frag[];     // NOLINT(readability-identifier-naming)
extern "C" const std::size_t scene_vert_size, scene_frag_size; // NOLINT(readability-identifier-naming)

namespace {

constexpr std::uint32_t slots = 3;
constexpr std::uint32_t uniformStride = 256;
constexpr float radian = std::numbers::pi_v<float> / 180;
constexpr VkFormat depthFormat = VK_FORMAT_D16_UNORM;
constexpr VkImageSubresourceRange colorRange{VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};

void check(VkResult result) {
    if (result < 0) {
        std::cerr << "A Vulkan call returned " << result << '\n';
        std::exit(1);
    }
}

template <typename Item, typename Query, typename... Arguments>
std::vector<Item> listOf(Query query, Arguments... arguments) {
    std::uint32_t count = 0;
    query(arguments..., &count, nullptr);
    std::vector<Item> items(count);
    query(arguments..., &count, items.data());
    return items;
}

bool offers(const std::vector<VkExtensionProperties>& list, const std::string& name) {
    return std::any_of(list.begin(), list.end(), [&](const auto& one) { return name == one.extensionName; });
}

VKAPI_ATTR VkBool32 VKAPI_CALL onMessage(VkDebugUtilsMessageSeverityFlagBitsEXT /*severity*/,
                                         VkDebugUtilsMessageTypeFlagsEXT /*types*/,
                                         const VkDebugUtilsMessengerCallbackDataEXT* data, void* /*user*/) {
    std::cerr << data->pMessage << '\n';
    return VK_FALSE;
}

using CleanUp = std::vector<std::function<void()>>;

void unwind(CleanUp& steps) {
    for (; !steps.empty(); steps.pop_back()) {
        steps.back()();
    }
}

class Viewer {
public:
    explicit Viewer(const char* path) : file_{path} {
        section(1);
        const std::vector<float> size = section(2);
        background_ = section(3);
        camera_ = section(7);
        sun_ = section(4);
        openWindow(static_cast<int>(size[0]), static_cast<int>(size[1]));
        openDevice();
        makeSlots();
        loadScene();
        makePipeline();
        makeSwapchain();
    }

    void run() {
        for (std::uint32_t frame = 0; glfwWindowShouldClose(window_) == 0; glfwPollEvents()) {
            frame += draw(frame) ? 1 : 0;
            if (stale_) {
                makeSwapchain();
            }
        }
        vkDeviceWaitIdle(device_);
        unwind(untilResize_);
        vkDestroySwapchainKHR(device_, swapchain_, nullptr);
        unwind(untilEnd_);
    }

private:
    template <typename Number>
    std::vector<Number> numbers(std::size_t count) {
        std::vector<Number> result(count);
        for (Number& number : result) {
            file_ >> number;
        }
        return result;
    }

    std::vector<float> section(std::size_t count) {
        std::string word;
        file_ >> word;
        return numbers<float>(count);
    }

    std::size_t countOfSection() { return static_cast<std::size_t>(section(1)[0]); }

    template <typename Handle, typename Create, typename Destroy, typename Info>
    Handle make(CleanUp& owner, Create create, Destroy destroy, const Info& info) {
        Handle handle{};
        check(create(device_, &info, nullptr, &handle));
        owner.emplace_back([this, destroy, handle] { destroy(device_, handle, nullptr); });
        return handle;
    }

    VkSemaphore makeSemaphore(CleanUp& owner) {
        return make<VkSemaphore>(owner, vkCreateSemaphore, vkDestroySemaphore,
                                 VkSemaphoreCreateInfo{VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO});
    }

    void openWindow(int width, int height) {
        glfwSetErrorCallback([](int, const char*) { std::abort(); });
        glfwInit();
        untilEnd_.emplace_back(glfwTerminate);
        glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
        window_ = glfwCreateWindow(width, height, "", nullptr, nullptr);
        glfwSetWindowTitle(window_, "Viewer");
        glfwSetWindowUserPointer(window_, this);
        glfwSetKeyCallback(window_, [](GLFWwindow* window, int key, int, int, int) {
            glfwSetWindowShouldClose(window, key == GLFW_KEY_ESCAPE ? 1 : 0);
        });
        glfwSetFramebufferSizeCallback(window_, [](GLFWwindow* window, int, int) {
            static_cast<Viewer*>(glfwGetWindowUserPointer(window))->stale_ = true;
        });

        std::uint32_t count = 0;
        const char** required = glfwGetRequiredInstanceExtensions(&count);
        std::vector<const char*> extensions{required, required + count};
        extensions.push_back(VK_EXT_DEBUG_UTILS_EXTENSION_NAME);
        extensions.push_back(VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME);
        const char* layer = "VK_LAYER_KHRONOS_validation";
        // The build compiles shaders for 1.3.
        const VkApplicationInfo application{.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                            .apiVersion = VK_API_VERSION_1_3};
        const VkInstanceCreateInfo info{.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                        .flags = VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR,
                                        .pApplicationInfo = &application,
                                        .enabledLayerCount = 1,
                                        .ppEnabledLayerNames = &layer,
                                        .enabledExtensionCount = count + 2,
                                        .ppEnabledExtensionNames = extensions.data()};
        check(vkCreateInstance(&info, nullptr, &instance_));
        const VkDebugUtilsMessengerCreateInfoEXT listening{
            .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
            .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
            .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT,
            .pfnUserCallback = onMessage};
        VkDebugUtilsMessengerEXT messenger{};
        check(reinterpret_cast<PFN_vkCreateDebugUtilsMessengerEXT>(glfwGetInstanceProcAddress(
            instance_, "vkCreateDebugUtilsMessengerEXT"))(instance_, &listening, nullptr, &messenger));
        check(glfwCreateWindowSurface(instance_, window_, nullptr, &surface_));
        untilEnd_.emplace_back([this, messenger] {
            vkDestroySurfaceKHR(instance_, surface_, nullptr);
            reinterpret_cast<PFN_vkDestroyDebugUtilsMessengerEXT>(vkGetInstanceProcAddr(
                instance_, "vkDestroyDebugUtilsMessengerEXT"))(instance_, messenger, nullptr);
            vkDestroyInstance(instance_, nullptr);
        });
    }

    void openDevice() {
        for (VkPhysicalDevice gpu : listOf<VkPhysicalDevice>(vkEnumeratePhysicalDevices, instance_)) {
            VkPhysicalDeviceProperties properties{};
            vkGetPhysicalDeviceProperties(gpu, &properties);
            gpu_ = gpu_ == nullptr && properties.apiVersion >= VK_API_VERSION_1_3 ? gpu : gpu_;
        }
        const auto families = listOf<VkQueueFamilyProperties>(vkGetPhysicalDeviceQueueFamilyProperties, gpu_);
        for (std::uint32_t family = 0; family < families.size(); ++family) {
            families_[0] = (families[family].queueFlags & VK_QUEUE_GRAPHICS_BIT) != 0 ? family : families_[0];
            families_[1] = glfwGetPhysicalDevicePresentationSupport(instance_, gpu_, family) != 0
                               ? family
                               : families_[1];
        }
        const float priority = 0.5f;
        std::vector<VkDeviceQueueCreateInfo> queues;
        queues.reserve(familyCount());
        for (std::uint32_t index = 0; index < familyCount(); ++index) {
            queues.push_back(
                {VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, nullptr, 0, families_[index], 1, &priority});
        }
        const std::array extensions{VK_KHR_SWAPCHAIN_EXTENSION_NAME, "VK_KHR_portability_subset"};
        const bool isSubset =
            offers(listOf<VkExtensionProperties>(vkEnumerateDeviceExtensionProperties, gpu_, nullptr),
                   extensions[1]);
        const VkDeviceCreateInfo info{.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                      .queueCreateInfoCount = familyCount(),
                                      .pQueueCreateInfos = queues.data(),
                                      .enabledExtensionCount = isSubset ? 2u : 1u,
                                      .ppEnabledExtensionNames = extensions.data()};
        check(vkCreateDevice(gpu_, &info, nullptr, &device_));
        untilEnd_.emplace_back([this] { vkDestroyDevice(device_, nullptr); });
        vkGetDeviceQueue(device_, families_[0], 0, &graphics_);
        vkGetDeviceQueue(device_, families_[1], 0, &present_);
        for (const VkSurfaceFormatKHR format :
             listOf<VkSurfaceFormatKHR>(vkGetPhysicalDeviceSurfaceFormatsKHR, gpu_, surface_)) {
            format_ = format.format == VK_FORMAT_R8G8B8A8_SRGB || format.format == VK_FORMAT_B8G8R8A8_SRGB
                          ? format.format
                          : format_;
        }
    }

    [[nodiscard]] std::uint32_t familyCount() const { return families_[0] == families_[1] ? 1 : 2; }

    VkDeviceMemory allocate(CleanUp& owner, const VkMemoryRequirements& needs, VkMemoryPropertyFlags flags) {
        VkPhysicalDeviceMemoryProperties memory{};
        vkGetPhysicalDeviceMemoryProperties(gpu_, &memory);
        std::uint32_t type = 0;
        while ((needs.memoryTypeBits >> type & 1) == 0 ||
               (memory.memoryTypes[type].propertyFlags & flags) != flags) {
            ++type;
        }
        return make<VkDeviceMemory>(
            owner, vkAllocateMemory, vkFreeMemory,
            VkMemoryAllocateInfo{VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, nullptr, needs.size, type});
    }

    template <typename Item>
    VkBuffer makeBuffer(const std::vector<Item>& items, VkBufferUsageFlags usage, void** kept = nullptr) {
        const VkDeviceSize size = items.size() * sizeof(Item);
        const auto buffer = make<VkBuffer>(
            untilEnd_, vkCreateBuffer, vkDestroyBuffer,
            VkBufferCreateInfo{.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = size, .usage = usage});
        VkMemoryRequirements needs{};
        vkGetBufferMemoryRequirements(device_, buffer, &needs);
        VkDeviceMemory memory = allocate(
            untilEnd_, needs, VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT);
        check(vkBindBufferMemory(device_, buffer, memory, 0));
        void* mapped = nullptr;
        check(vkMapMemory(device_, memory, 0, size, 0, &mapped));
        std::memcpy(mapped, items.data(), size);
        if (kept != nullptr) {
            *kept = mapped;
        }
        return buffer;
    }

    VkImage makeImage(CleanUp& owner, VkExtent2D size, VkFormat format, VkImageUsageFlags usage) {
        const auto image = make<VkImage>(owner, vkCreateImage, vkDestroyImage,
                                         VkImageCreateInfo{.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                                                           .imageType = VK_IMAGE_TYPE_2D,
                                                           .format = format,
                                                           .extent = {size.width, size.height, 1},
                                                           .mipLevels = 1,
                                                           .arrayLayers = 1,
                                                           .samples = VK_SAMPLE_COUNT_1_BIT,
                                                           .usage = usage});
        VkMemoryRequirements needs{};
        vkGetImageMemoryRequirements(device_, image, &needs);
        check(vkBindImageMemory(device_, image, allocate(owner, needs, 0), 0));
        return image;
    }

    VkImageView makeView(CleanUp& owner, VkImage image, VkFormat format) {
        const VkImageAspectFlags aspect =
            format == depthFormat ? VK_IMAGE_ASPECT_DEPTH_BIT : VK_IMAGE_ASPECT_COLOR_BIT;
        return make<VkImageView>(owner, vkCreateImageView, vkDestroyImageView,
                                 VkImageViewCreateInfo{.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                                                       .image = image,
                                                       .viewType = VK_IMAGE_VIEW_TYPE_2D,
                                                       .format = format,
                                                       .subresourceRange = {aspect, 0, 1, 0, 1}});
    }

    void makeSlots() {
        const auto pool = make<VkCommandPool>(
            untilEnd_, vkCreateCommandPool, vkDestroyCommandPool,
            VkCommandPoolCreateInfo{VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO, nullptr,
                                    VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT, families_[0]});
        const VkCommandBufferAllocateInfo info{VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, nullptr, pool,
                                               VK_COMMAND_BUFFER_LEVEL_PRIMARY, slots};
        check(vkAllocateCommandBuffers(device_, &info, commands_.data()));
        for (std::uint32_t slot = 0; slot < slots; ++slot) {
            acquired_[slot] = makeSemaphore(untilEnd_);
            fences_[slot] = make<VkFence>(untilEnd_, vkCreateFence, vkDestroyFence,
                                          VkFenceCreateInfo{VK_STRUCTURE_TYPE_FENCE_CREATE_INFO, nullptr,
                                                            VK_FENCE_CREATE_SIGNALED_BIT});
        }
    }

    VkImageView loadTexture(VkCommandBuffer commands) {
        const std::vector<std::uint32_t> size = numbers<std::uint32_t>(2);
        const std::vector<int> channels = numbers<int>(std::size_t{4} * size[0] * size[1]);
        VkBuffer staging = makeBuffer(std::vector<std::uint8_t>(channels.begin(), channels.end()),
                                      VK_BUFFER_USAGE_TRANSFER_SRC_BIT);
        VkImage image = makeImage(untilEnd_, {size[0], size[1]}, VK_FORMAT_R8G8B8A8_SRGB,
                                  VK_IMAGE_USAGE_TRANSFER_DST_BIT | VK_IMAGE_USAGE_SAMPLED_BIT);
        VkImageMemoryBarrier barrier{.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                     .dstAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
                                     .newLayout = VK_IMAGE_LAYOUT_GENERAL,
                                     .image = image,
                                     .subresourceRange = colorRange};
        vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT, VK_PIPELINE_STAGE_TRANSFER_BIT, 0,
                             0, nullptr, 0, nullptr, 1, &barrier);
        const VkBufferImageCopy region{.imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
                                       .imageExtent = {size[0], size[1], 1}};
        vkCmdCopyBufferToImage(commands, staging, image, VK_IMAGE_LAYOUT_GENERAL, 1, &region);
        barrier.srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT;
        barrier.dstAccessMask = VK_ACCESS_SHADER_READ_BIT;
        barrier.oldLayout = VK_IMAGE_LAYOUT_GENERAL;
        vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT,
                             0, 0, nullptr, 0, nullptr, 1, &barrier);
        return makeView(untilEnd_, image, VK_FORMAT_R8G8B8A8_SRGB);
    }

    void loadScene() {
        vertices_ = makeBuffer(numbers<float>(8 * countOfSection()), VK_BUFFER_USAGE_VERTEX_BUFFER_BIT);
        indexCount_ = static_cast<std::uint32_t>(countOfSection());
        indices_ = makeBuffer(numbers<std::uint16_t>(indexCount_), VK_BUFFER_USAGE_INDEX_BUFFER_BIT);

        const VkCommandBufferBeginInfo begin{VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
        check(vkBeginCommandBuffer(commands_[0], &begin));
        std::vector<VkImageView> views(countOfSection());
        std::generate(views.begin(), views.end(), [&] { return loadTexture(commands_[0]); });
        check(vkEndCommandBuffer(commands_[0]));
        const VkSubmitInfo submit{.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                                  .commandBufferCount = 1,
                                  .pCommandBuffers = commands_.data()};
        check(vkResetFences(device_, 1, fences_.data()));
        check(vkQueueSubmit(graphics_, 1, &submit, fences_[0]));

        objects_.resize(countOfSection());
        std::generate(objects_.begin(), objects_.end(), [&] { return numbers<float>(7); });
        VkBuffer uniforms = makeBuffer(std::vector<char>(slots * objects_.size() * uniformStride),
                                       VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT, &uniforms_);

        const std::array<VkDescriptorSetLayoutBinding, 2> bindings{
            {{0, VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, 1, VK_SHADER_STAGE_FRAGMENT_BIT},
             {1, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC, 1, VK_SHADER_STAGE_VERTEX_BIT}}};
        setLayout_ = make<VkDescriptorSetLayout>(
            untilEnd_, vkCreateDescriptorSetLayout, vkDestroyDescriptorSetLayout,
            VkDescriptorSetLayoutCreateInfo{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, nullptr, 0,
                                            2, bindings.data()});
        const auto count = static_cast<std::uint32_t>(views.size());
        const std::array<VkDescriptorPoolSize, 2> sizes{
            {{bindings[0].descriptorType, count}, {bindings[1].descriptorType, count}}};
        const auto pool =
            make<VkDescriptorPool>(untilEnd_, vkCreateDescriptorPool, vkDestroyDescriptorPool,
                                   VkDescriptorPoolCreateInfo{VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                                              nullptr, 0, count, 2, sizes.data()});
        const auto sampler =
            make<VkSampler>(untilEnd_, vkCreateSampler, vkDestroySampler,
                            VkSamplerCreateInfo{.sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
                                                .magFilter = VK_FILTER_LINEAR,
                                                .minFilter = VK_FILTER_LINEAR});
        for (VkImageView view : views) {
            const VkDescriptorSetAllocateInfo info{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, nullptr,
                                                   pool, 1, &setLayout_};
            check(vkAllocateDescriptorSets(device_, &info, &sets_.emplace_back()));
            const VkDescriptorImageInfo image{sampler, view, VK_IMAGE_LAYOUT_GENERAL};
            const VkDescriptorBufferInfo buffer{uniforms, 0, uniformStride};
            for (const VkDescriptorSetLayoutBinding& binding : bindings) {
                const VkWriteDescriptorSet write{VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                                 nullptr,
                                                 sets_.back(),
                                                 binding.binding,
                                                 0,
                                                 1,
                                                 binding.descriptorType,
                                                 &image,
                                                 &buffer};
                vkUpdateDescriptorSets(device_, 1, &write, 0, nullptr);
            }
        }
    }

    void makeRenderPass() {
        const std::array<VkAttachmentDescription, 2> attachments{
            {{.format = format_,
              .samples = VK_SAMPLE_COUNT_1_BIT,
              .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
              .finalLayout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR},
             {.format = depthFormat,
              .samples = VK_SAMPLE_COUNT_1_BIT,
              .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
              .finalLayout = VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL}}};
        const VkAttachmentReference color{0, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
        const VkAttachmentReference depth{1, VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL};
        const VkSubpassDescription subpass{
            .colorAttachmentCount = 1, .pColorAttachments = &color, .pDepthStencilAttachment = &depth};
        // The clears wait for the acquire, and for the last frame's depth writes.
        const VkPipelineStageFlags stages = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT |
                                            VK_PIPELINE_STAGE_EARLY_FRAGMENT_TESTS_BIT |
                                            VK_PIPELINE_STAGE_LATE_FRAGMENT_TESTS_BIT;
        const VkSubpassDependency dependency{VK_SUBPASS_EXTERNAL,
                                             0,
                                             stages,
                                             stages,
                                             VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT,
                                             VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT |
                                                 VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_READ_BIT |
                                                 VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT};
        pass_ =
            make<VkRenderPass>(untilEnd_, vkCreateRenderPass, vkDestroyRenderPass,
                               VkRenderPassCreateInfo{VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO, nullptr, 0,
                                                      2, attachments.data(), 1, &subpass, 1, &dependency});
    }

    void makePipeline() {
        makeRenderPass();
        layout_ =
            make<VkPipelineLayout>(untilEnd_, vkCreatePipelineLayout, vkDestroyPipelineLayout,
                                   VkPipelineLayoutCreateInfo{VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                                              nullptr, 0, 1, &setLayout_});
        const auto stage = [&](VkShaderStageFlagBits kind, const std::uint32_t* code, std::size_t size) {
            const auto shader =
                make<VkShaderModule>(untilEnd_, vkCreateShaderModule, vkDestroyShaderModule,
                                     VkShaderModuleCreateInfo{VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                                              nullptr, 0, size, code});
            return VkPipelineShaderStageCreateInfo{
                VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO, nullptr, 0, kind, shader, "main"};
        };
        const std::array stages{stage(VK_SHADER_STAGE_VERTEX_BIT, scene_vert, scene_vert_size),
                                stage(VK_SHADER_STAGE_FRAGMENT_BIT, scene_frag, scene_frag_size)};
        const VkVertexInputBindingDescription binding{0, 32};
        const std::array<VkVertexInputAttributeDescription, 3> attributes{
            {{0, 0, VK_FORMAT_R32G32B32_SFLOAT, 0},
             {1, 0, VK_FORMAT_R32G32B32_SFLOAT, 12},
             {2, 0, VK_FORMAT_R32G32_SFLOAT, 24}}};
        const VkPipelineVertexInputStateCreateInfo input{
            VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
            nullptr,
            0,
            1,
            &binding,
            3,
            attributes.data()};
        const VkPipelineInputAssemblyStateCreateInfo assembly{
            .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
            .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
        const VkPipelineViewportStateCreateInfo viewport{
            .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
            .viewportCount = 1,
            .scissorCount = 1};
        const VkPipelineRasterizationStateCreateInfo raster{
            .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO, .lineWidth = 1};
        const VkPipelineMultisampleStateCreateInfo samples{
            .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
            .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT};
        const VkPipelineDepthStencilStateCreateInfo depth{
            VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO,
            nullptr,
            0,
            VK_TRUE,
            VK_TRUE,
            VK_COMPARE_OP_GREATER_OR_EQUAL};
        const VkPipelineColorBlendAttachmentState mask{.colorWriteMask = 15};
        const VkPipelineColorBlendStateCreateInfo blend{
            .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
            .attachmentCount = 1,
            .pAttachments = &mask};
        const std::array states{VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR};
        const VkPipelineDynamicStateCreateInfo dynamic{VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO,
                                                       nullptr, 0, 2, states.data()};
        const VkGraphicsPipelineCreateInfo info{VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                                nullptr,
                                                0,
                                                2,
                                                stages.data(),
                                                &input,
                                                &assembly,
                                                nullptr,
                                                &viewport,
                                                &raster,
                                                &samples,
                                                &depth,
                                                &blend,
                                                &dynamic,
                                                layout_,
                                                pass_};
        check(vkCreateGraphicsPipelines(device_, VK_NULL_HANDLE, 1, &info, nullptr, &pipeline_));
        untilEnd_.emplace_back([this] { vkDestroyPipeline(device_, pipeline_, nullptr); });
    }

    VkSurfaceCapabilitiesKHR waitForAnArea() {
        for (;; glfwWaitEvents()) {
            VkSurfaceCapabilitiesKHR surface{};
            check(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu_, surface_, &surface));
            int width = 0;
            int height = 0;
            glfwGetFramebufferSize(window_, &width, &height);
            extent_ = surface.currentExtent.width != UINT32_MAX
                          ? surface.currentExtent
                          : VkExtent2D{static_cast<std::uint32_t>(width), static_cast<std::uint32_t>(height)};
            if (extent_.width > 0 && extent_.height > 0) {
                return surface;
            }
        }
    }

    void makeSwapchain() {
        const VkSurfaceCapabilitiesKHR surface = waitForAnArea();
        stale_ = false;
        check(vkDeviceWaitIdle(device_));
        const VkFlags alphas = surface.supportedCompositeAlpha;
        const VkSwapchainCreateInfoKHR info{VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
                                            nullptr,
                                            0,
                                            surface_,
                                            surface.minImageCount,
                                            format_,
                                            VK_COLOR_SPACE_SRGB_NONLINEAR_KHR,
                                            extent_,
                                            1,
                                            VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
                                            familyCount() == 1 ? VK_SHARING_MODE_EXCLUSIVE
                                                               : VK_SHARING_MODE_CONCURRENT,
                                            familyCount(),
                                            families_.data(),
                                            VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
                                            static_cast<VkCompositeAlphaFlagBitsKHR>(alphas & (~alphas + 1)),
                                            VK_PRESENT_MODE_FIFO_KHR,
                                            VK_FALSE,
                                            swapchain_};
        check(vkCreateSwapchainKHR(device_, &info, nullptr, &swapchain_));
        unwind(untilResize_);
        vkDestroySwapchainKHR(device_, info.oldSwapchain, nullptr);
        framebuffers_.clear();
        drawn_.clear();
        VkImageView depth = makeView(
            untilResize_,
            makeImage(untilResize_, extent_, depthFormat, VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT),
            depthFormat);
        for (VkImage image : listOf<VkImage>(vkGetSwapchainImagesKHR, device_, swapchain_)) {
            const std::array views{makeView(untilResize_, image, format_), depth};
            framebuffers_.push_back(make<VkFramebuffer>(
                untilResize_, vkCreateFramebuffer, vkDestroyFramebuffer,
                VkFramebufferCreateInfo{VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO, nullptr, 0, pass_, 2,
                                        views.data(), extent_.width, extent_.height, 1}));
            drawn_.push_back(makeSemaphore(untilResize_));
        }
    }

    void record(VkCommandBuffer commands, std::uint32_t frame, std::uint32_t image) {
        const VkCommandBufferBeginInfo begin{VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
        check(vkBeginCommandBuffer(commands, &begin));
        const std::array<VkClearValue, 2> clears{
            {{.color = {{background_[0], background_[1], background_[2], 1}}}, {.depthStencil = {0, 0}}}};
        const VkRenderPassBeginInfo pass{VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
                                         nullptr,
                                         pass_,
                                         framebuffers_[image],
                                         {{}, extent_},
                                         2,
                                         clears.data()};
        const VkViewport viewport{0, 0, static_cast<float>(extent_.width), static_cast<float>(extent_.height),
                                  0, 1};
        const VkDeviceSize start = 0;
        vkCmdBeginRenderPass(commands, &pass, VK_SUBPASS_CONTENTS_INLINE);
        vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline_);
        vkCmdSetViewport(commands, 0, 1, &viewport);
        vkCmdSetScissor(commands, 0, 1, &pass.renderArea);
        vkCmdBindVertexBuffers(commands, 0, 1, &vertices_, &start);
        vkCmdBindIndexBuffer(commands, indices_, 0, VK_INDEX_TYPE_UINT16);
        auto offset = static_cast<std::uint32_t>(frame % slots * objects_.size() * uniformStride);
        for (const std::vector<float>& object : objects_) {
            const std::array values{object[1],
                                    object[2],
                                    object[3],
                                    object[4],
                                    camera_[0],
                                    camera_[1],
                                    camera_[2],
                                    (object[5] + object[6] * static_cast<float>(frame)) * radian,
                                    camera_[3],
                                    camera_[4],
                                    camera_[5],
                                    viewport.width / viewport.height,
                                    sun_[0],
                                    sun_[1],
                                    sun_[2],
                                    sun_[3],
                                    1 / std::tan(camera_[6] * radian / 2)};
            std::memcpy(static_cast<char*>(uniforms_) + offset, values.data(), sizeof(values));
            vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, layout_, 0, 1,
                                    &sets_.at(static_cast<std::size_t>(object[0])), 1, &offset);
            vkCmdDrawIndexed(commands, indexCount_, 1, 0, 0, 0);
            offset += uniformStride;
        }
        vkCmdEndRenderPass(commands);
        check(vkEndCommandBuffer(commands));
    }

    /// Returns whether the frame was shown.
    bool draw(std::uint32_t frame) {
        const auto survives = [this](VkResult result) {
            stale_ = stale_ || result != VK_SUCCESS;
            check(result == VK_ERROR_OUT_OF_DATE_KHR ? VK_SUCCESS : result);
            return result >= 0;
        };
        const std::uint32_t slot = frame % slots;
        check(vkWaitForFences(device_, 1, &fences_[slot], VK_TRUE, UINT64_MAX));
        std::uint32_t image = 0;
        if (!survives(vkAcquireNextImageKHR(device_, swapchain_, UINT64_MAX, acquired_[slot], VK_NULL_HANDLE,
                                            &image))) {
            return false;
        }
        record(commands_[slot], frame, image);
        const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT;
        const VkSubmitInfo submit{VK_STRUCTURE_TYPE_SUBMIT_INFO,
                                  nullptr,
                                  1,
                                  &acquired_[slot],
                                  &stage,
                                  1,
                                  &commands_[slot],
                                  1,
                                  &drawn_[image]};
        check(vkResetFences(device_, 1, &fences_[slot]));
        check(vkQueueSubmit(graphics_, 1, &submit, fences_[slot]));
        const VkPresentInfoKHR present{
            VK_STRUCTURE_TYPE_PRESENT_INFO_KHR, nullptr, 1, &drawn_[image], 1, &swapchain_, &image};
        return survives(vkQueuePresentKHR(present_, &present));
    }

    std::ifstream file_;
    std::vector<float> background_, camera_, sun_;
    std::vector<std::vector<float>> objects_;
    CleanUp untilEnd_, untilResize_;
    GLFWwindow* window_{};
    VkInstance instance_{};
    VkSurfaceKHR surface_{};
    VkPhysicalDevice gpu_{};
    std::array<std::uint32_t, 2> families_{};
    VkDevice device_{};
    VkQueue graphics_{}, present_{};
    VkFormat format_{};
    std::array<VkCommandBuffer, slots> commands_{};
    std::array<VkSemaphore, slots> acquired_{};
    std::array<VkFence, slots> fences_{};
    VkBuffer vertices_{}, indices_{};
    std::uint32_t indexCount_ = 0;
    void* uniforms_{};
    VkDescriptorSetLayout setLayout_{};
    std::vector<VkDescriptorSet> sets_;
    VkRenderPass pass_{};
    VkPipelineLayout layout_{};
    VkPipeline pipeline_{};
    VkSwapchainKHR swapchain_{};
    VkExtent2D extent_{};
    std::vector<VkFramebuffer> framebuffers_;
    std::vector<VkSemaphore> drawn_;
    bool stale_ = false;
};

} // namespace

int main(int argc, char** argv) {
    if (argc != 2) {
        std::cerr << "Name a scene's file.\n";
        return 2;
    }
    Viewer{argv[1]}.run();
}
