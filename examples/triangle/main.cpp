// Draws a triangle in a resizable window, with Vulkan 1.3.
#include <vulkan/vulkan_raii.hpp>

// GLFW declares its Vulkan functions only if Vulkan's header came first. The macro leaves OpenGL's out.
#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

constexpr bool wantValidation = true;
constexpr std::uint32_t framesInFlight = 2;
constexpr std::uint64_t noTimeout = UINT64_MAX;
constexpr vk::ImageSubresourceRange wholeColorImage{
    .aspectMask = vk::ImageAspectFlagBits::eColor,
    .levelCount = 1,
    .layerCount = 1,
};

struct Window {
    GLFWwindow* handle = nullptr;

    Window(int width, int height, const char* title) {
        glfwSetErrorCallback([](int, const char* message) { std::cerr << "GLFW: " << message << '\n'; });
        if (glfwInit() == GLFW_TRUE) {
            glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API); // The default is a window for OpenGL.
            handle = glfwCreateWindow(width, height, title, nullptr, nullptr);
        }
        if (handle == nullptr) {
            glfwTerminate();
            throw std::runtime_error{"cannot open a window. Run this program on a desktop."};
        }
    }
    Window(const Window&) = delete;
    Window& operator=(const Window&) = delete;
    ~Window() { glfwTerminate(); } // This destroys the window too.

    /// The size in pixels, which is 0x0 while the window is minimized.
    vk::Extent2D framebufferSize() const {
        int width = 0;
        int height = 0;
        if (glfwGetWindowAttrib(handle, GLFW_ICONIFIED) == GLFW_FALSE) {
            glfwGetFramebufferSize(handle, &width, &height);
        }
        return {.width = static_cast<std::uint32_t>(width), .height = static_cast<std::uint32_t>(height)};
    }
};

bool hasExtension(const std::vector<vk::ExtensionProperties>& available, std::string_view name) {
    return std::ranges::any_of(available, [&](const auto& one) { return name == one.extensionName.data(); });
}

bool hasLayer(const std::vector<vk::LayerProperties>& available, std::string_view name) {
    return std::ranges::any_of(available, [&](const auto& one) { return name == one.layerName.data(); });
}

vk::raii::Instance createInstance(const vk::raii::Context& context) {
    std::uint32_t count = 0;
    const char** windowExtensions = glfwGetRequiredInstanceExtensions(&count);
    if (windowExtensions == nullptr) {
        throw std::runtime_error{"no Vulkan driver can draw in a window. Install your GPU's driver."};
    }
    std::vector<const char*> extensions{windowExtensions, windowExtensions + count};

    // Without this extension and this flag, the loader hides drivers such as MoltenVK on macOS.
    vk::InstanceCreateFlags flags;
    if (hasExtension(context.enumerateInstanceExtensionProperties(),
                     VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME)) {
        extensions.push_back(VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME);
        flags = vk::InstanceCreateFlagBits::eEnumeratePortabilityKHR;
    }

    // The validation layer prints each mistake that it finds. It checks synchronization only if we ask.
    const char* validationLayer = "VK_LAYER_KHRONOS_validation";
    const bool validate =
        wantValidation && hasLayer(context.enumerateInstanceLayerProperties(), validationLayer);
    const auto synchronization = vk::ValidationFeatureEnableEXT::eSynchronizationValidation;
    const vk::ValidationFeaturesEXT validationFeatures{
        .enabledValidationFeatureCount = 1,
        .pEnabledValidationFeatures = &synchronization,
    };
    if (validate) {
        extensions.push_back(VK_EXT_VALIDATION_FEATURES_EXTENSION_NAME);
    } else if (wantValidation) {
        std::cerr << "The validation layer is not installed, so mistakes will not be reported.\n";
    }

    const vk::ApplicationInfo application{.apiVersion = VK_API_VERSION_1_3};
    return context.createInstance({
        .pNext = validate ? &validationFeatures : nullptr,
        .flags = flags,
        .pApplicationInfo = &application,
        .enabledLayerCount = validate ? 1u : 0u,
        .ppEnabledLayerNames = &validationLayer,
        .enabledExtensionCount = static_cast<std::uint32_t>(extensions.size()),
        .ppEnabledExtensionNames = extensions.data(),
    });
}

vk::raii::SurfaceKHR createSurface(const vk::raii::Instance& instance, const Window& window) {
    VkSurfaceKHR surface = VK_NULL_HANDLE;
    if (glfwCreateWindowSurface(*instance, window.handle, nullptr, &surface) != VK_SUCCESS) {
        throw std::runtime_error{"cannot create a surface for the window. Update your GPU's driver."};
    }
    return {instance, surface}; // The vk::raii object now owns the surface, and will destroy it.
}

struct Gpu {
    vk::raii::PhysicalDevice physicalDevice = nullptr;
    std::uint32_t graphicsFamily = 0;
    std::uint32_t presentFamily = 0;
    vk::raii::Device device = nullptr;
    vk::raii::Queue graphicsQueue = nullptr;
    vk::raii::Queue presentQueue = nullptr;
};

/// Takes the first GPU that has Vulkan 1.3, can draw, and can present to the surface.
Gpu chooseGpu(const vk::raii::Instance& instance, vk::SurfaceKHR surface) {
    for (const vk::raii::PhysicalDevice& candidate : instance.enumeratePhysicalDevices()) {
        if (candidate.getProperties().apiVersion < VK_API_VERSION_1_3 ||
            !hasExtension(candidate.enumerateDeviceExtensionProperties(), VK_KHR_SWAPCHAIN_EXTENSION_NAME)) {
            continue;
        }
        std::optional<std::uint32_t> graphics;
        std::optional<std::uint32_t> present;
        const std::vector<vk::QueueFamilyProperties> families = candidate.getQueueFamilyProperties();
        for (std::uint32_t family = 0; family < families.size(); ++family) {
            if (families[family].queueFlags & vk::QueueFlagBits::eGraphics) {
                graphics = family;
            }
            if (candidate.getSurfaceSupportKHR(family, surface) == VK_TRUE) {
                present = family;
            }
            if (graphics && present) {
                return {.physicalDevice = candidate, .graphicsFamily = *graphics, .presentFamily = *present};
            }
        }
    }
    throw std::runtime_error{"no GPU has Vulkan 1.3 and can draw in this window. Update your GPU's driver."};
}

void createDevice(Gpu& gpu) {
    // We take one queue from each family. A family may be listed only once.
    const float priority = 1;
    std::vector<vk::DeviceQueueCreateInfo> queues;
    queues.push_back(
        {.queueFamilyIndex = gpu.graphicsFamily, .queueCount = 1, .pQueuePriorities = &priority});
    if (gpu.presentFamily != gpu.graphicsFamily) {
        queues.push_back(
            {.queueFamilyIndex = gpu.presentFamily, .queueCount = 1, .pQueuePriorities = &priority});
    }

    // A driver that offers the portability subset requires us to enable it.
    std::vector<const char*> extensions{VK_KHR_SWAPCHAIN_EXTENSION_NAME};
    if (hasExtension(gpu.physicalDevice.enumerateDeviceExtensionProperties(),
                     VK_KHR_PORTABILITY_SUBSET_EXTENSION_NAME)) {
        extensions.push_back(VK_KHR_PORTABILITY_SUBSET_EXTENSION_NAME);
    }

    // Every GPU with Vulkan 1.3 has these two features, but they are off until we enable them.
    const vk::PhysicalDeviceVulkan13Features features{.synchronization2 = VK_TRUE,
                                                      .dynamicRendering = VK_TRUE};
    gpu.device = gpu.physicalDevice.createDevice({
        .pNext = &features,
        .queueCreateInfoCount = static_cast<std::uint32_t>(queues.size()),
        .pQueueCreateInfos = queues.data(),
        .enabledExtensionCount = static_cast<std::uint32_t>(extensions.size()),
        .ppEnabledExtensionNames = extensions.data(),
    });
    gpu.graphicsQueue = gpu.device.getQueue(gpu.graphicsFamily, 0);
    gpu.presentQueue = gpu.device.getQueue(gpu.presentFamily, 0);
}

/// Prefers an sRGB format, with which the GPU encodes our linear colors for the display.
vk::SurfaceFormatKHR chooseSurfaceFormat(const Gpu& gpu, vk::SurfaceKHR surface) {
    const std::vector<vk::SurfaceFormatKHR> available = gpu.physicalDevice.getSurfaceFormatsKHR(surface);
    for (const vk::SurfaceFormatKHR& one : available) {
        if ((one.format == vk::Format::eB8G8R8A8Srgb || one.format == vk::Format::eR8G8B8A8Srgb) &&
            one.colorSpace == vk::ColorSpaceKHR::eSrgbNonlinear) {
            return one;
        }
    }
    return available.front();
}

vk::Extent2D chooseExtent(const vk::SurfaceCapabilitiesKHR& capabilities, vk::Extent2D windowSize) {
    if (capabilities.currentExtent.width != UINT32_MAX) {
        return capabilities.currentExtent;
    }
    // The special value UINT32_MAX means that we choose the size, as on Wayland.
    const vk::Extent2D least = capabilities.minImageExtent;
    const vk::Extent2D most = capabilities.maxImageExtent;
    return {
        .width = std::clamp(windowSize.width, least.width, most.width),
        .height = std::clamp(windowSize.height, least.height, most.height),
    };
}

/// We write an alpha of 1, which looks the same in every mode. At least one of the four is supported.
vk::CompositeAlphaFlagBitsKHR chooseCompositeAlpha(const vk::SurfaceCapabilitiesKHR& capabilities) {
    using enum vk::CompositeAlphaFlagBitsKHR;
    for (const vk::CompositeAlphaFlagBitsKHR mode : {eOpaque, eInherit, ePreMultiplied}) {
        if (capabilities.supportedCompositeAlpha & mode) {
            return mode;
        }
    }
    return ePostMultiplied;
}

struct Swapchain {
    vk::Extent2D windowSize; // of the window, when this swapchain was created
    vk::Extent2D extent;     // of the images
    vk::raii::SwapchainKHR handle = nullptr;
    std::vector<vk::Image> images;
    std::vector<vk::raii::ImageView> views;
    std::vector<vk::raii::Semaphore> renderFinished; // one for each image
};

/// Returns nothing while the window has no area, because a swapchain's images cannot be empty.
std::optional<Swapchain> createSwapchain(const Gpu& gpu, vk::SurfaceKHR surface, vk::SurfaceFormatKHR format,
                                         vk::Extent2D windowSize) {
    const vk::SurfaceCapabilitiesKHR capabilities = gpu.physicalDevice.getSurfaceCapabilitiesKHR(surface);
    const vk::Extent2D extent = chooseExtent(capabilities, windowSize);
    if (windowSize.width == 0 || windowSize.height == 0 || extent.width == 0 || extent.height == 0) {
        return std::nullopt;
    }
    // We ask for one spare image, so that we seldom wait for the display. A maximum of 0 means "no limit".
    std::uint32_t imageCount = capabilities.minImageCount + 1;
    if (capabilities.maxImageCount != 0) {
        imageCount = std::min(imageCount, capabilities.maxImageCount);
    }
    // The identity transform means that we draw upright. On a rotated display, the system turns the picture.
    const auto identity = vk::SurfaceTransformFlagBitsKHR::eIdentity;
    const std::array families{gpu.graphicsFamily, gpu.presentFamily};
    const bool shared = gpu.graphicsFamily != gpu.presentFamily;

    Swapchain swapchain{.windowSize = windowSize, .extent = extent};
    swapchain.handle = gpu.device.createSwapchainKHR({
        .surface = surface,
        .minImageCount = imageCount,
        .imageFormat = format.format,
        .imageColorSpace = format.colorSpace,
        .imageExtent = extent,
        .imageArrayLayers = 1,
        .imageUsage = vk::ImageUsageFlagBits::eColorAttachment,
        .imageSharingMode = shared ? vk::SharingMode::eConcurrent : vk::SharingMode::eExclusive,
        .queueFamilyIndexCount = shared ? 2u : 0u,
        .pQueueFamilyIndices = families.data(),
        .preTransform =
            capabilities.supportedTransforms & identity ? identity : capabilities.currentTransform,
        .compositeAlpha = chooseCompositeAlpha(capabilities),
        .presentMode = vk::PresentModeKHR::eFifo, // Every surface has this mode. It waits for the display.
        .clipped = VK_TRUE,
    });
    swapchain.images = swapchain.handle.getImages();
    for (const vk::Image image : swapchain.images) {
        swapchain.views.push_back(gpu.device.createImageView({
            .image = image,
            .viewType = vk::ImageViewType::e2D,
            .format = format.format,
            .subresourceRange = wholeColorImage,
        }));
        swapchain.renderFinished.push_back(gpu.device.createSemaphore({}));
    }
    return swapchain;
}

/// Loads a SPIR-V file that the build has made. SPIR-V consists of 32-bit words.
vk::raii::ShaderModule loadShader(const Gpu& gpu, const std::string& name) {
    const std::filesystem::path path = std::filesystem::path{SHADER_FOLDER} / name;
    std::vector<std::uint32_t> words(std::filesystem::file_size(path) / sizeof(std::uint32_t));
    const std::size_t bytes = words.size() * sizeof(std::uint32_t);
    std::ifstream file{path, std::ios::binary};
    if (words.empty() ||
        !file.read(reinterpret_cast<char*>(words.data()), static_cast<std::streamsize>(bytes))) {
        throw std::runtime_error{"cannot read " + path.string() + ". Build the program again."};
    }
    return gpu.device.createShaderModule({.codeSize = bytes, .pCode = words.data()});
}

vk::raii::Pipeline createPipeline(const Gpu& gpu, vk::PipelineLayout layout, vk::Format colorFormat) {
    const vk::raii::ShaderModule vertexShader = loadShader(gpu, "triangle.vert.spv");
    const vk::raii::ShaderModule fragmentShader = loadShader(gpu, "triangle.frag.spv");
    const std::array<vk::PipelineShaderStageCreateInfo, 2> stages{{
        {.stage = vk::ShaderStageFlagBits::eVertex, .module = *vertexShader, .pName = "main"},
        {.stage = vk::ShaderStageFlagBits::eFragment, .module = *fragmentShader, .pName = "main"},
    }};
    const vk::PipelineVertexInputStateCreateInfo vertexInput{}; // The vertices are in the shader.
    const vk::PipelineInputAssemblyStateCreateInfo assembly{.topology = vk::PrimitiveTopology::eTriangleList};
    const vk::PipelineViewportStateCreateInfo viewport{.viewportCount = 1, .scissorCount = 1};
    const vk::PipelineRasterizationStateCreateInfo rasterization{
        .polygonMode = vk::PolygonMode::eFill,
        .cullMode = vk::CullModeFlagBits::eBack,
        .frontFace = vk::FrontFace::eCounterClockwise,
        .lineWidth = 1,
    };
    const vk::PipelineMultisampleStateCreateInfo multisample{
        .rasterizationSamples = vk::SampleCountFlagBits::e1,
    };
    const vk::PipelineColorBlendAttachmentState overwrite{
        .blendEnable = VK_FALSE,
        .colorWriteMask = vk::ColorComponentFlagBits::eR | vk::ColorComponentFlagBits::eG |
                          vk::ColorComponentFlagBits::eB | vk::ColorComponentFlagBits::eA,
    };
    const vk::PipelineColorBlendStateCreateInfo colorBlend{.attachmentCount = 1, .pAttachments = &overwrite};
    // Commands set these two in each frame, so a resize needs no new pipeline.
    const std::array dynamicStates{vk::DynamicState::eViewport, vk::DynamicState::eScissor};
    const vk::PipelineDynamicStateCreateInfo dynamic{
        .dynamicStateCount = static_cast<std::uint32_t>(dynamicStates.size()),
        .pDynamicStates = dynamicStates.data(),
    };
    const vk::PipelineRenderingCreateInfo rendering{
        .colorAttachmentCount = 1,
        .pColorAttachmentFormats = &colorFormat,
    };
    const vk::GraphicsPipelineCreateInfo createInfo{
        .pNext = &rendering,
        .stageCount = static_cast<std::uint32_t>(stages.size()),
        .pStages = stages.data(),
        .pVertexInputState = &vertexInput,
        .pInputAssemblyState = &assembly,
        .pViewportState = &viewport,
        .pRasterizationState = &rasterization,
        .pMultisampleState = &multisample,
        .pColorBlendState = &colorBlend,
        .pDynamicState = &dynamic,
        .layout = layout,
    };
    return gpu.device.createGraphicsPipeline(nullptr, createInfo);
}

/// What each frame in flight needs for itself.
struct Frame {
    vk::raii::CommandPool commandPool = nullptr;
    vk::raii::CommandBuffer commands = nullptr;
    vk::raii::Semaphore imageAvailable = nullptr;
    vk::raii::Fence finished = nullptr;
};

Frame createFrame(const Gpu& gpu) {
    Frame frame;
    frame.commandPool = gpu.device.createCommandPool({.queueFamilyIndex = gpu.graphicsFamily});
    const vk::CommandBufferAllocateInfo oneBuffer{.commandPool = *frame.commandPool, .commandBufferCount = 1};
    frame.commands = std::move(gpu.device.allocateCommandBuffers(oneBuffer).front());
    frame.imageAvailable = gpu.device.createSemaphore({});
    // The fence starts signaled, because the first frame has no earlier one to wait for.
    frame.finished = gpu.device.createFence({.flags = vk::FenceCreateFlagBits::eSignaled});
    return frame;
}

void recordCommands(const vk::raii::CommandBuffer& commands, const Swapchain& swapchain,
                    std::uint32_t imageIndex, vk::Pipeline pipeline) {
    commands.begin({.flags = vk::CommandBufferUsageFlagBits::eOneTimeSubmit});

    // The layout must not change while the display still reads the image. drawFrame() makes one stage wait
    // for the display, so this barrier comes after that stage.
    const vk::ImageMemoryBarrier2 toAttachment{
        .srcStageMask = vk::PipelineStageFlagBits2::eColorAttachmentOutput,
        .dstStageMask = vk::PipelineStageFlagBits2::eColorAttachmentOutput,
        .dstAccessMask = vk::AccessFlagBits2::eColorAttachmentWrite,
        .oldLayout = vk::ImageLayout::eUndefined,
        .newLayout = vk::ImageLayout::eColorAttachmentOptimal,
        .image = swapchain.images[imageIndex],
        .subresourceRange = wholeColorImage,
    };
    commands.pipelineBarrier2({.imageMemoryBarrierCount = 1, .pImageMemoryBarriers = &toAttachment});

    const vk::ClearColorValue background{std::array{0.01f, 0.012f, 0.03f, 1.0f}};
    const vk::RenderingAttachmentInfo colorAttachment{
        .imageView = *swapchain.views[imageIndex],
        .imageLayout = vk::ImageLayout::eColorAttachmentOptimal,
        .loadOp = vk::AttachmentLoadOp::eClear,
        .storeOp = vk::AttachmentStoreOp::eStore,
        .clearValue = background,
    };
    const vk::Rect2D wholeArea{.extent = swapchain.extent};
    const vk::Viewport viewport{
        .width = static_cast<float>(swapchain.extent.width),
        .height = static_cast<float>(swapchain.extent.height),
        .maxDepth = 1,
    };
    commands.beginRendering({
        .renderArea = wholeArea,
        .layerCount = 1,
        .colorAttachmentCount = 1,
        .pColorAttachments = &colorAttachment,
    });
    commands.bindPipeline(vk::PipelineBindPoint::eGraphics, pipeline);
    commands.setViewport(0, viewport);
    commands.setScissor(0, wholeArea);
    commands.draw(/*vertexCount=*/3, /*instanceCount=*/1, /*firstVertex=*/0, /*firstInstance=*/0);
    commands.endRendering();

    // The layout must not change until the drawing is done. drawFrame() makes the display wait for one stage,
    // so this barrier comes before that stage.
    const vk::ImageMemoryBarrier2 toPresent{
        .srcStageMask = vk::PipelineStageFlagBits2::eColorAttachmentOutput,
        .srcAccessMask = vk::AccessFlagBits2::eColorAttachmentWrite,
        .dstStageMask = vk::PipelineStageFlagBits2::eColorAttachmentOutput,
        .oldLayout = vk::ImageLayout::eColorAttachmentOptimal,
        .newLayout = vk::ImageLayout::ePresentSrcKHR,
        .image = swapchain.images[imageIndex],
        .subresourceRange = wholeColorImage,
    };
    commands.pipelineBarrier2({.imageMemoryBarrierCount = 1, .pImageMemoryBarriers = &toPresent});
    commands.end();
}

/// Throws vk::OutOfDateKHRError if the swapchain no longer fits the window.
void drawFrame(const Gpu& gpu, const Swapchain& swapchain, const Frame& frame, vk::Pipeline pipeline) {
    // 1. Wait until the GPU has finished the last use of this Frame. With no timeout, the result is success.
    static_cast<void>(gpu.device.waitForFences(*frame.finished, VK_TRUE, noTimeout));

    // 2. Acquire an image. The result may be "suboptimal", but such an image can still be presented.
    const auto [result, imageIndex] = swapchain.handle.acquireNextImage(noTimeout, *frame.imageAvailable);

    // 3. Record the commands.
    frame.commandPool.reset();
    recordCommands(frame.commands, swapchain, imageIndex, pipeline);

    // 4. Submit them. The fence is reset only now, so that it stays signaled if the acquire throws.
    const vk::SemaphoreSubmitInfo wait{
        .semaphore = *frame.imageAvailable,
        .stageMask = vk::PipelineStageFlagBits2::eColorAttachmentOutput,
    };
    const vk::CommandBufferSubmitInfo commands{.commandBuffer = *frame.commands};
    const vk::SemaphoreSubmitInfo signal{
        .semaphore = *swapchain.renderFinished[imageIndex],
        .stageMask = vk::PipelineStageFlagBits2::eColorAttachmentOutput,
    };
    const vk::SubmitInfo2 submission{
        .waitSemaphoreInfoCount = 1,
        .pWaitSemaphoreInfos = &wait,
        .commandBufferInfoCount = 1,
        .pCommandBufferInfos = &commands,
        .signalSemaphoreInfoCount = 1,
        .pSignalSemaphoreInfos = &signal,
    };
    gpu.device.resetFences(*frame.finished);
    gpu.graphicsQueue.submit2(submission, *frame.finished);

    // 5. Present the image when it has been drawn. Here too, "suboptimal" is good enough.
    static_cast<void>(gpu.presentQueue.presentKHR({
        .waitSemaphoreCount = 1,
        .pWaitSemaphores = &signal.semaphore,
        .swapchainCount = 1,
        .pSwapchains = &*swapchain.handle,
        .pImageIndices = &imageIndex,
    }));
}

/// Waits for the GPU at the end of a scope, even after an exception. The C function never throws.
struct IdleGuard {
    VkDevice device;
    ~IdleGuard() { vkDeviceWaitIdle(device); }
};

void run() {
    // C++ destroys these in reverse order, so each object outlives those that were made from it.
    const Window window{800, 600, "Triangle"};
    const vk::raii::Context context;
    const vk::raii::Instance instance = createInstance(context);
    const vk::raii::SurfaceKHR surface = createSurface(instance, window);
    Gpu gpu = chooseGpu(instance, *surface);
    createDevice(gpu);
    std::cout << "Drawing with " << gpu.physicalDevice.getProperties().deviceName.data() << '\n';

    const vk::SurfaceFormatKHR format = chooseSurfaceFormat(gpu, *surface);
    const vk::raii::PipelineLayout layout = gpu.device.createPipelineLayout({});
    const vk::raii::Pipeline pipeline = createPipeline(gpu, *layout, format.format);
    std::array<Frame, framesInFlight> frames;
    for (Frame& frame : frames) {
        frame = createFrame(gpu);
    }
    std::optional<Swapchain> swapchain;
    const IdleGuard idleGuard{*gpu.device}; // This comes last, so it waits before anything is destroyed.

    std::uint64_t frameNumber = 0;
    bool outOfDate = false;
    while (glfwWindowShouldClose(window.handle) == GLFW_FALSE) {
        glfwPollEvents();
        const vk::Extent2D windowSize = window.framebufferSize();
        try {
            // Wayland never reports a swapchain as out of date, so we also compare the sizes ourselves.
            if (!swapchain || outOfDate || swapchain->windowSize != windowSize) {
                gpu.device.waitIdle(); // Frames in flight may still use the old swapchain.
                swapchain.reset();
                swapchain = createSwapchain(gpu, *surface, format, windowSize);
                outOfDate = false;
            }
            if (swapchain) {
                drawFrame(gpu, *swapchain, frames[frameNumber % framesInFlight], *pipeline);
                ++frameNumber;
            } else {
                glfwWaitEventsTimeout(0.1); // The window is minimized, so wait and leave the CPU idle.
            }
        } catch (const vk::OutOfDateKHRError&) {
            outOfDate = true;
        } catch (const vk::InitializationFailedError&) {
            // Some drivers report this if the window is resized while the swapchain is being created.
            if (window.framebufferSize() == windowSize) {
                throw;
            }
        }
    }
}

int main() {
    try {
        run();
        return 0;
    } catch (const std::exception& error) {
        std::cerr << "error: " << error.what() << '\n';
        return 1;
    }
}
