// Draws the scene of a file in a resizable window.
#include <vulkan/vulkan_raii.hpp>

// GLFW declares its Vulkan functions only if Vulkan's header came first. The macro leaves OpenGL's out.
#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <glm/glm.hpp>
#include <glm/gtc/matrix_transform.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <fstream>
#include <iostream>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

// The build compiles the two shaders and links them in. The sizes are in bytes.
extern "C" const std::uint32_t scene_vert[], scene_frag[];     // NOLINT(readability-identifier-naming)
extern "C" const std::size_t scene_vert_size, scene_frag_size; // NOLINT(readability-identifier-naming)

constexpr std::uint32_t framesInFlight = 2;
constexpr std::uint64_t noTimeout = UINT64_MAX;
constexpr vk::ImageSubresourceRange wholeColorImage{
    .aspectMask = vk::ImageAspectFlagBits::eColor,
    .levelCount = 1,
    .layerCount = 1,
};
constexpr vk::Format depthFormat = vk::Format::eD16Unorm; // Every GPU can use this one as a depth attachment.
constexpr vk::ImageSubresourceRange wholeDepthImage{
    .aspectMask = vk::ImageAspectFlagBits::eDepth,
    .levelCount = 1,
    .layerCount = 1,
};

struct Vertex {
    glm::vec3 position;
    glm::vec3 normal;
    glm::vec2 uv;
};

struct Texture {
    vk::Extent2D extent;
    std::vector<std::array<std::uint8_t, 4>> texels;
};

struct Object {
    std::size_t texture = 0;
    glm::vec3 position{};
    float scale = 1;
    float angle = 0;
    float spin = 0;
};

struct Scene {
    int width = 0;
    int height = 0;
    glm::vec3 background{};
    glm::vec3 eye{};
    glm::vec3 target{};
    float fieldOfView = 0;
    glm::vec3 sun{};
    float ambient = 0;
    std::vector<Vertex> vertices;
    std::vector<std::uint32_t> indices;
    std::vector<Texture> textures;
    std::vector<Object> objects;
};

std::istream& operator>>(std::istream& file, glm::vec3& vector) {
    return file >> vector.x >> vector.y >> vector.z;
}

/// Reads a section's word, and the number after it.
std::size_t readHeading(std::istream& file) {
    std::string word;
    std::size_t number = 0;
    file >> word >> number;
    return number;
}

Scene readScene(const std::string& path) {
    std::ifstream file{path};
    if (readHeading(file) != 1) {
        throw std::runtime_error{path + " is not a scene of version 1."};
    }
    Scene scene;
    std::string word;
    file >> word >> scene.width >> scene.height;
    file >> word >> scene.background;
    file >> word >> scene.eye >> scene.target >> scene.fieldOfView;
    file >> word >> scene.sun >> scene.ambient;
    scene.vertices.resize(readHeading(file));
    for (Vertex& vertex : scene.vertices) {
        file >> vertex.position >> vertex.normal >> vertex.uv.x >> vertex.uv.y;
    }
    scene.indices.resize(readHeading(file));
    for (std::uint32_t& index : scene.indices) {
        file >> index;
    }
    scene.textures.resize(readHeading(file));
    for (Texture& texture : scene.textures) {
        file >> texture.extent.width >> texture.extent.height;
        texture.texels.resize(std::size_t{texture.extent.width} * texture.extent.height);
        for (std::array<std::uint8_t, 4>& texel : texture.texels) {
            for (std::uint8_t& channel : texel) {
                int number = 0; // Read as a byte, it would be one character.
                file >> number;
                channel = static_cast<std::uint8_t>(number);
            }
        }
    }
    scene.objects.resize(readHeading(file));
    for (Object& object : scene.objects) {
        file >> object.texture >> object.position >> object.scale >> object.angle >> object.spin;
    }
    if (!file) {
        throw std::runtime_error{path + " ends too early, or has a word where a number belongs."};
    }
    return scene;
}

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

    const vk::ApplicationInfo application{.apiVersion = VK_API_VERSION_1_3};
    return context.createInstance({
        .flags = flags,
        .pApplicationInfo = &application,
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

/// Allocates from the first memory type that the resource allows and that has all of these properties.
vk::raii::DeviceMemory allocateMemory(const Gpu& gpu, const vk::MemoryRequirements& requirements,
                                      vk::MemoryPropertyFlags properties) {
    const vk::PhysicalDeviceMemoryProperties memory = gpu.physicalDevice.getMemoryProperties();
    for (std::uint32_t type = 0; type < memory.memoryTypeCount; ++type) {
        const bool allowed = (requirements.memoryTypeBits & (1u << type)) != 0;
        if (allowed && (memory.memoryTypes[type].propertyFlags & properties) == properties) {
            return gpu.device.allocateMemory({.allocationSize = requirements.size, .memoryTypeIndex = type});
        }
    }
    throw std::runtime_error{"the GPU has no memory that is " + vk::to_string(properties)};
}

/// A buffer that the CPU reads and writes through `mapped`.
struct Buffer {
    vk::raii::DeviceMemory memory = nullptr;
    vk::raii::Buffer handle = nullptr;
    void* mapped = nullptr;
};

Buffer createBuffer(const Gpu& gpu, vk::DeviceSize size, vk::BufferUsageFlags usage) {
    // Every GPU has such memory for buffers. It is coherent, so we need no flush and no invalidate.
    const auto mappable =
        vk::MemoryPropertyFlagBits::eHostVisible | vk::MemoryPropertyFlagBits::eHostCoherent;
    Buffer buffer;
    buffer.handle = gpu.device.createBuffer({.size = size, .usage = usage});
    buffer.memory = allocateMemory(gpu, buffer.handle.getMemoryRequirements(), mappable);
    buffer.handle.bindMemory(*buffer.memory, 0);
    buffer.mapped = buffer.memory.mapMemory(0, size);
    return buffer;
}

template <typename Item>
Buffer createBufferWith(const Gpu& gpu, const std::vector<Item>& items, vk::BufferUsageFlags usage) {
    const std::size_t bytes = items.size() * sizeof(Item);
    Buffer buffer = createBuffer(gpu, bytes, usage);
    std::memcpy(buffer.mapped, items.data(), bytes);
    return buffer;
}

struct Image {
    vk::raii::DeviceMemory memory = nullptr;
    vk::raii::Image handle = nullptr;
    vk::raii::ImageView view = nullptr;
};

Image createImage(const Gpu& gpu, vk::Extent2D extent, vk::Format format, vk::ImageUsageFlags usage,
                  const vk::ImageSubresourceRange& range) {
    Image image;
    image.handle = gpu.device.createImage({
        .imageType = vk::ImageType::e2D,
        .format = format,
        .extent = {.width = extent.width, .height = extent.height, .depth = 1},
        .mipLevels = 1,
        .arrayLayers = 1,
        .samples = vk::SampleCountFlagBits::e1,
        .tiling = vk::ImageTiling::eOptimal,
        .usage = usage,
    });
    image.memory =
        allocateMemory(gpu, image.handle.getMemoryRequirements(), vk::MemoryPropertyFlagBits::eDeviceLocal);
    image.handle.bindMemory(*image.memory, 0);
    image.view = gpu.device.createImageView({
        .image = *image.handle,
        .viewType = vk::ImageViewType::e2D,
        .format = format,
        .subresourceRange = range,
    });
    return image;
}

/// The CPU cannot write an image with optimal tiling, so the GPU copies the texels from a staging buffer.
Image uploadTexture(const Gpu& gpu, const Texture& source) {
    const vk::Extent2D extent = source.extent;
    const Buffer staging = createBufferWith(gpu, source.texels, vk::BufferUsageFlagBits::eTransferSrc);
    Image texture =
        createImage(gpu, extent, vk::Format::eR8G8B8A8Srgb,
                    vk::ImageUsageFlagBits::eTransferDst | vk::ImageUsageFlagBits::eSampled, wholeColorImage);

    const vk::raii::CommandPool pool = gpu.device.createCommandPool({.queueFamilyIndex = gpu.graphicsFamily});
    const vk::raii::CommandBuffer commands =
        std::move(gpu.device.allocateCommandBuffers({.commandPool = *pool, .commandBufferCount = 1}).front());
    commands.begin({.flags = vk::CommandBufferUsageFlagBits::eOneTimeSubmit});

    // The copy must not write the image until its layout has changed.
    const vk::ImageMemoryBarrier2 toCopy{
        .dstStageMask = vk::PipelineStageFlagBits2::eCopy,
        .dstAccessMask = vk::AccessFlagBits2::eTransferWrite,
        .oldLayout = vk::ImageLayout::eUndefined,
        .newLayout = vk::ImageLayout::eTransferDstOptimal,
        .image = *texture.handle,
        .subresourceRange = wholeColorImage,
    };
    commands.pipelineBarrier2({.imageMemoryBarrierCount = 1, .pImageMemoryBarriers = &toCopy});

    const vk::BufferImageCopy region{
        .imageSubresource = {.aspectMask = vk::ImageAspectFlagBits::eColor, .layerCount = 1},
        .imageExtent = {.width = extent.width, .height = extent.height, .depth = 1},
    };
    commands.copyBufferToImage(*staging.handle, *texture.handle, vk::ImageLayout::eTransferDstOptimal,
                               region);

    // Fragment shaders must not sample the image until the copy has written it.
    const vk::ImageMemoryBarrier2 toSample{
        .srcStageMask = vk::PipelineStageFlagBits2::eCopy,
        .srcAccessMask = vk::AccessFlagBits2::eTransferWrite,
        .dstStageMask = vk::PipelineStageFlagBits2::eFragmentShader,
        .dstAccessMask = vk::AccessFlagBits2::eShaderSampledRead,
        .oldLayout = vk::ImageLayout::eTransferDstOptimal,
        .newLayout = vk::ImageLayout::eShaderReadOnlyOptimal,
        .image = *texture.handle,
        .subresourceRange = wholeColorImage,
    };
    commands.pipelineBarrier2({.imageMemoryBarrierCount = 1, .pImageMemoryBarriers = &toSample});
    commands.end();

    const vk::CommandBufferSubmitInfo commandsInfo{.commandBuffer = *commands};
    gpu.graphicsQueue.submit2(
        vk::SubmitInfo2{.commandBufferInfoCount = 1, .pCommandBufferInfos = &commandsInfo});
    gpu.graphicsQueue.waitIdle(); // The staging buffer and the commands are destroyed when we return.
    return texture;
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
    Image depth;                                     // has the size of the images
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
    swapchain.depth = createImage(gpu, extent, depthFormat, vk::ImageUsageFlagBits::eDepthStencilAttachment,
                                  wholeDepthImage);
    return swapchain;
}

/// This matches the push constant block in both shaders.
struct Constants {
    glm::mat4 modelViewProjection;
    glm::vec3 sun; // in the object's own space, so that the normals need no matrix
    float ambient;
};
constexpr auto bothStages = vk::ShaderStageFlagBits::eVertex | vk::ShaderStageFlagBits::eFragment;

Constants computeConstants(const Scene& scene, const Object& object, std::uint64_t frameNumber,
                           vk::Extent2D extent) {
    const glm::vec3 up{0, 1, 0};
    const float degrees = object.angle + object.spin * static_cast<float>(frameNumber);
    const glm::mat4 rotation = glm::rotate(glm::mat4{1}, glm::radians(degrees), up);
    const glm::mat4 model =
        glm::translate(glm::mat4{1}, object.position) * glm::scale(rotation, glm::vec3{object.scale});
    const float aspectRatio = static_cast<float>(extent.width) / static_cast<float>(extent.height);
    glm::mat4 projection = glm::perspectiveRH_ZO(glm::radians(scene.fieldOfView), aspectRatio, 2.0f, 20.0f);
    projection[1][1] *= -1; // GLM's y points up in clip space, and Vulkan's points down.
    return {
        .modelViewProjection = projection * glm::lookAtRH(scene.eye, scene.target, up) * model,
        .sun = glm::transpose(glm::mat3{rotation}) * scene.sun,
        .ambient = scene.ambient,
    };
}

vk::raii::Pipeline createPipeline(const Gpu& gpu, vk::PipelineLayout layout, vk::Format colorFormat) {
    const vk::raii::ShaderModule vertexShader =
        gpu.device.createShaderModule({.codeSize = scene_vert_size, .pCode = scene_vert});
    const vk::raii::ShaderModule fragmentShader =
        gpu.device.createShaderModule({.codeSize = scene_frag_size, .pCode = scene_frag});
    const std::array<vk::PipelineShaderStageCreateInfo, 2> stages{{
        {.stage = vk::ShaderStageFlagBits::eVertex, .module = *vertexShader, .pName = "main"},
        {.stage = vk::ShaderStageFlagBits::eFragment, .module = *fragmentShader, .pName = "main"},
    }};
    const vk::VertexInputBindingDescription binding{.binding = 0, .stride = sizeof(Vertex)};
    const std::array<vk::VertexInputAttributeDescription, 3> attributes{{
        {.location = 0, .format = vk::Format::eR32G32B32Sfloat, .offset = offsetof(Vertex, position)},
        {.location = 1, .format = vk::Format::eR32G32B32Sfloat, .offset = offsetof(Vertex, normal)},
        {.location = 2, .format = vk::Format::eR32G32Sfloat, .offset = offsetof(Vertex, uv)},
    }};
    const vk::PipelineVertexInputStateCreateInfo vertexInput{
        .vertexBindingDescriptionCount = 1,
        .pVertexBindingDescriptions = &binding,
        .vertexAttributeDescriptionCount = static_cast<std::uint32_t>(attributes.size()),
        .pVertexAttributeDescriptions = attributes.data(),
    };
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
    const vk::PipelineDepthStencilStateCreateInfo depthStencil{
        .depthTestEnable = VK_TRUE,
        .depthWriteEnable = VK_TRUE,
        .depthCompareOp = vk::CompareOp::eLess,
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
        .depthAttachmentFormat = depthFormat,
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
        .pDepthStencilState = &depthStencil,
        .pColorBlendState = &colorBlend,
        .pDynamicState = &dynamic,
        .layout = layout,
    };
    return gpu.device.createGraphicsPipeline(nullptr, createInfo);
}

/// A texture on the GPU, with the descriptor set that points to it.
struct Material {
    Image image;
    vk::raii::DescriptorPool pool = nullptr;
    vk::raii::DescriptorSet set = nullptr;
};

Material createMaterial(const Gpu& gpu, const Texture& texture, vk::DescriptorSetLayout layout,
                        vk::Sampler sampler) {
    Material material{.image = uploadTexture(gpu, texture)};
    const vk::DescriptorPoolSize poolSize{.type = vk::DescriptorType::eCombinedImageSampler,
                                          .descriptorCount = 1};
    material.pool = gpu.device.createDescriptorPool({
        .flags = vk::DescriptorPoolCreateFlagBits::eFreeDescriptorSet,
        .maxSets = 1,
        .poolSizeCount = 1,
        .pPoolSizes = &poolSize,
    });
    const vk::DescriptorSetAllocateInfo oneSet{
        .descriptorPool = *material.pool,
        .descriptorSetCount = 1,
        .pSetLayouts = &layout,
    };
    material.set = std::move(gpu.device.allocateDescriptorSets(oneSet).front());
    const vk::DescriptorImageInfo imageInfo{
        .sampler = sampler,
        .imageView = *material.image.view,
        .imageLayout = vk::ImageLayout::eShaderReadOnlyOptimal,
    };
    const vk::WriteDescriptorSet write{
        .dstSet = *material.set,
        .descriptorCount = 1,
        .descriptorType = vk::DescriptorType::eCombinedImageSampler,
        .pImageInfo = &imageInfo,
    };
    gpu.device.updateDescriptorSets(write, {});
    return material;
}

/// All that the GPU needs to draw a scene.
struct Resources {
    Buffer vertices;
    Buffer indices;
    vk::raii::Sampler sampler = nullptr;
    vk::raii::DescriptorSetLayout setLayout = nullptr;
    std::vector<Material> materials;
    vk::raii::PipelineLayout layout = nullptr;
    vk::raii::Pipeline pipeline = nullptr;
};

Resources createResources(const Gpu& gpu, const Scene& scene, vk::Format colorFormat) {
    Resources resources{
        .vertices = createBufferWith(gpu, scene.vertices, vk::BufferUsageFlagBits::eVertexBuffer),
        .indices = createBufferWith(gpu, scene.indices, vk::BufferUsageFlagBits::eIndexBuffer),
    };
    resources.sampler = gpu.device.createSampler({
        .magFilter = vk::Filter::eLinear,
        .minFilter = vk::Filter::eLinear,
        .addressModeU = vk::SamplerAddressMode::eRepeat,
        .addressModeV = vk::SamplerAddressMode::eRepeat,
    });
    const vk::DescriptorSetLayoutBinding binding{
        .descriptorType = vk::DescriptorType::eCombinedImageSampler,
        .descriptorCount = 1,
        .stageFlags = vk::ShaderStageFlagBits::eFragment,
    };
    resources.setLayout = gpu.device.createDescriptorSetLayout({.bindingCount = 1, .pBindings = &binding});
    for (const Texture& texture : scene.textures) {
        resources.materials.push_back(createMaterial(gpu, texture, *resources.setLayout, *resources.sampler));
    }
    const vk::PushConstantRange range{.stageFlags = bothStages, .size = sizeof(Constants)};
    resources.layout = gpu.device.createPipelineLayout({
        .setLayoutCount = 1,
        .pSetLayouts = &*resources.setLayout,
        .pushConstantRangeCount = 1,
        .pPushConstantRanges = &range,
    });
    resources.pipeline = createPipeline(gpu, *resources.layout, colorFormat);
    return resources;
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
                    std::uint32_t imageIndex, const Scene& scene, const Resources& resources,
                    std::uint64_t frameNumber) {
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

    // All frames share the depth image, so this frame must not clear it until the previous one has written
    // it.
    const auto depthTests =
        vk::PipelineStageFlagBits2::eEarlyFragmentTests | vk::PipelineStageFlagBits2::eLateFragmentTests;
    const vk::ImageMemoryBarrier2 toDepth{
        .srcStageMask = depthTests,
        .srcAccessMask = vk::AccessFlagBits2::eDepthStencilAttachmentWrite,
        .dstStageMask = depthTests,
        .dstAccessMask = vk::AccessFlagBits2::eDepthStencilAttachmentRead |
                         vk::AccessFlagBits2::eDepthStencilAttachmentWrite,
        .oldLayout = vk::ImageLayout::eUndefined,
        .newLayout = vk::ImageLayout::eDepthStencilAttachmentOptimal,
        .image = *swapchain.depth.handle,
        .subresourceRange = wholeDepthImage,
    };
    commands.pipelineBarrier2({.imageMemoryBarrierCount = 1, .pImageMemoryBarriers = &toDepth});

    const vk::ClearColorValue background{
        std::array{scene.background.r, scene.background.g, scene.background.b, 1.0f}};
    const vk::RenderingAttachmentInfo colorAttachment{
        .imageView = *swapchain.views[imageIndex],
        .imageLayout = vk::ImageLayout::eColorAttachmentOptimal,
        .loadOp = vk::AttachmentLoadOp::eClear,
        .storeOp = vk::AttachmentStoreOp::eStore,
        .clearValue = background,
    };
    const vk::RenderingAttachmentInfo depthAttachment{
        .imageView = *swapchain.depth.view,
        .imageLayout = vk::ImageLayout::eDepthStencilAttachmentOptimal,
        .loadOp = vk::AttachmentLoadOp::eClear,
        .storeOp = vk::AttachmentStoreOp::eDontCare,
        .clearValue = vk::ClearDepthStencilValue{.depth = 1},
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
        .pDepthAttachment = &depthAttachment,
    });
    commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *resources.pipeline);
    commands.setViewport(0, viewport);
    commands.setScissor(0, wholeArea);
    commands.bindVertexBuffers(0, *resources.vertices.handle, vk::DeviceSize{0});
    commands.bindIndexBuffer(*resources.indices.handle, 0, vk::IndexType::eUint32);
    for (const Object& object : scene.objects) {
        const vk::DescriptorSet set = *resources.materials.at(object.texture).set;
        const Constants constants = computeConstants(scene, object, frameNumber, swapchain.extent);
        commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, *resources.layout, 0, set, {});
        commands.pushConstants<Constants>(*resources.layout, bothStages, 0, constants);
        commands.drawIndexed(static_cast<std::uint32_t>(scene.indices.size()), 1, 0, 0, 0);
    }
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
void drawFrame(const Gpu& gpu, const Swapchain& swapchain, const Frame& frame, const Scene& scene,
               const Resources& resources, std::uint64_t frameNumber) {
    // 1. Wait until the GPU has finished the last use of this Frame. With no timeout, the result is success.
    static_cast<void>(gpu.device.waitForFences(*frame.finished, VK_TRUE, noTimeout));

    // 2. Acquire an image. The result may be "suboptimal", but such an image can still be presented.
    const auto [result, imageIndex] = swapchain.handle.acquireNextImage(noTimeout, *frame.imageAvailable);

    // 3. Record the commands.
    frame.commandPool.reset();
    recordCommands(frame.commands, swapchain, imageIndex, scene, resources, frameNumber);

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

void run(const Scene& scene) {
    // C++ destroys these in reverse order, so each object outlives those that were made from it.
    const Window window{scene.width, scene.height, "From scratch"};
    const vk::raii::Context context;
    const vk::raii::Instance instance = createInstance(context);
    const vk::raii::SurfaceKHR surface = createSurface(instance, window);
    Gpu gpu = chooseGpu(instance, *surface);
    createDevice(gpu);

    const vk::SurfaceFormatKHR format = chooseSurfaceFormat(gpu, *surface);
    const Resources resources = createResources(gpu, scene, format.format);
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
                drawFrame(gpu, *swapchain, frames[frameNumber % framesInFlight], scene, resources,
                          frameNumber);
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

int main(int argc, char** argv) {
    try {
        run(readScene(argc > 1 ? argv[1] : "scene.txt"));
        return 0;
    } catch (const std::exception& error) {
        std::cerr << "error: " << error.what() << '\n';
        return 1;
    }
}
