// Counts the Collatz steps of 1,000 numbers on the GPU, with Vulkan 1.3 and no window.
#include <vulkan/vulkan_raii.hpp>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <numeric>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

constexpr bool wantValidation = true;
constexpr std::uint32_t numberCount = 1000;
constexpr std::uint32_t workgroupSize = 64; // the shader's local_size_x

bool hasExtension(const std::vector<vk::ExtensionProperties>& available, std::string_view name) {
    return std::ranges::any_of(available, [&](const auto& one) { return name == one.extensionName.data(); });
}

bool hasLayer(const std::vector<vk::LayerProperties>& available, std::string_view name) {
    return std::ranges::any_of(available, [&](const auto& one) { return name == one.layerName.data(); });
}

vk::raii::Instance createInstance(const vk::raii::Context& context) {
    std::vector<const char*> extensions;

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

struct Gpu {
    vk::raii::PhysicalDevice physicalDevice = nullptr;
    std::uint32_t computeFamily = 0;
    vk::raii::Device device = nullptr;
    vk::raii::Queue queue = nullptr;
};

/// Takes the first GPU that has Vulkan 1.3 and can run compute shaders.
Gpu chooseGpu(const vk::raii::Instance& instance) {
    for (const vk::raii::PhysicalDevice& candidate : instance.enumeratePhysicalDevices()) {
        if (candidate.getProperties().apiVersion < VK_API_VERSION_1_3) {
            continue;
        }
        const std::vector<vk::QueueFamilyProperties> families = candidate.getQueueFamilyProperties();
        for (std::uint32_t family = 0; family < families.size(); ++family) {
            if (families[family].queueFlags & vk::QueueFlagBits::eCompute) {
                return {.physicalDevice = candidate, .computeFamily = family};
            }
        }
    }
    throw std::runtime_error{"no GPU has Vulkan 1.3. Update your GPU's driver."};
}

void createDevice(Gpu& gpu) {
    const float priority = 1;
    const vk::DeviceQueueCreateInfo queue{
        .queueFamilyIndex = gpu.computeFamily,
        .queueCount = 1,
        .pQueuePriorities = &priority,
    };

    // A driver that offers the portability subset requires us to enable it.
    std::vector<const char*> extensions;
    if (hasExtension(gpu.physicalDevice.enumerateDeviceExtensionProperties(),
                     VK_KHR_PORTABILITY_SUBSET_EXTENSION_NAME)) {
        extensions.push_back(VK_KHR_PORTABILITY_SUBSET_EXTENSION_NAME);
    }

    // Every GPU with Vulkan 1.3 has these. glslang declares a workgroup's size in a way that needs the
    // second.
    const vk::PhysicalDeviceVulkan13Features features{.synchronization2 = VK_TRUE, .maintenance4 = VK_TRUE};
    gpu.device = gpu.physicalDevice.createDevice({
        .pNext = &features,
        .queueCreateInfoCount = 1,
        .pQueueCreateInfos = &queue,
        .enabledExtensionCount = static_cast<std::uint32_t>(extensions.size()),
        .ppEnabledExtensionNames = extensions.data(),
    });
    gpu.queue = gpu.device.getQueue(gpu.computeFamily, 0);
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

struct Pipeline {
    vk::raii::DescriptorSetLayout setLayout = nullptr;
    vk::raii::PipelineLayout layout = nullptr;
    vk::raii::Pipeline handle = nullptr;
};

Pipeline createPipeline(const Gpu& gpu) {
    // These match the two `binding` numbers in the shader.
    const auto storageBuffer = vk::DescriptorType::eStorageBuffer;
    const auto compute = vk::ShaderStageFlagBits::eCompute;
    const std::array<vk::DescriptorSetLayoutBinding, 2> bindings{{
        {.binding = 0, .descriptorType = storageBuffer, .descriptorCount = 1, .stageFlags = compute},
        {.binding = 1, .descriptorType = storageBuffer, .descriptorCount = 1, .stageFlags = compute},
    }};
    Pipeline pipeline;
    pipeline.setLayout = gpu.device.createDescriptorSetLayout({
        .bindingCount = static_cast<std::uint32_t>(bindings.size()),
        .pBindings = bindings.data(),
    });
    pipeline.layout =
        gpu.device.createPipelineLayout({.setLayoutCount = 1, .pSetLayouts = &*pipeline.setLayout});

    const vk::raii::ShaderModule shader = loadShader(gpu, "collatz.comp.spv");
    const vk::ComputePipelineCreateInfo createInfo{
        .stage = {.stage = compute, .module = *shader, .pName = "main"},
        .layout = *pipeline.layout,
    };
    pipeline.handle = gpu.device.createComputePipeline(nullptr, createInfo);
    return pipeline;
}

struct Descriptors {
    vk::raii::DescriptorPool pool = nullptr;
    vk::raii::DescriptorSet set = nullptr;
};

Descriptors createDescriptors(const Gpu& gpu, vk::DescriptorSetLayout layout, vk::Buffer input,
                              vk::Buffer output) {
    Descriptors descriptors;
    const vk::DescriptorPoolSize poolSize{.type = vk::DescriptorType::eStorageBuffer, .descriptorCount = 2};
    descriptors.pool = gpu.device.createDescriptorPool({
        .flags = vk::DescriptorPoolCreateFlagBits::eFreeDescriptorSet, // A vk::raii set frees itself.
        .maxSets = 1,
        .poolSizeCount = 1,
        .pPoolSizes = &poolSize,
    });
    const vk::DescriptorSetAllocateInfo oneSet{
        .descriptorPool = *descriptors.pool,
        .descriptorSetCount = 1,
        .pSetLayouts = &layout,
    };
    descriptors.set = std::move(gpu.device.allocateDescriptorSets(oneSet).front());

    const std::array buffers{input, output};
    for (std::uint32_t binding = 0; binding < buffers.size(); ++binding) {
        const vk::DescriptorBufferInfo wholeBuffer{.buffer = buffers[binding], .range = VK_WHOLE_SIZE};
        const vk::WriteDescriptorSet write{
            .dstSet = *descriptors.set,
            .dstBinding = binding,
            .descriptorCount = 1,
            .descriptorType = vk::DescriptorType::eStorageBuffer,
            .pBufferInfo = &wholeBuffer,
        };
        gpu.device.updateDescriptorSets(write, {});
    }
    return descriptors;
}

void recordCommands(const vk::raii::CommandBuffer& commands, const Pipeline& pipeline,
                    vk::DescriptorSet set) {
    commands.begin({.flags = vk::CommandBufferUsageFlagBits::eOneTimeSubmit});
    commands.bindPipeline(vk::PipelineBindPoint::eCompute, *pipeline.handle);
    commands.bindDescriptorSets(vk::PipelineBindPoint::eCompute, *pipeline.layout, 0, set, {});
    // The division rounds up, so that the last few numbers get a workgroup too.
    commands.dispatch((numberCount + workgroupSize - 1) / workgroupSize, 1, 1);

    // The CPU must see what the shader wrote. A fence says only that the work is done, so it is not enough.
    const vk::MemoryBarrier2 writtenThenRead{
        .srcStageMask = vk::PipelineStageFlagBits2::eComputeShader,
        .srcAccessMask = vk::AccessFlagBits2::eShaderStorageWrite,
        .dstStageMask = vk::PipelineStageFlagBits2::eHost,
        .dstAccessMask = vk::AccessFlagBits2::eHostRead,
    };
    commands.pipelineBarrier2({.memoryBarrierCount = 1, .pMemoryBarriers = &writtenThenRead});
    commands.end();
}

void dispatchAndWait(const Gpu& gpu, const Pipeline& pipeline, vk::DescriptorSet set) {
    const vk::raii::CommandPool pool = gpu.device.createCommandPool({.queueFamilyIndex = gpu.computeFamily});
    const vk::raii::CommandBuffer commands =
        std::move(gpu.device.allocateCommandBuffers({.commandPool = *pool, .commandBufferCount = 1}).front());
    recordCommands(commands, pipeline, set);

    const vk::raii::Fence finished = gpu.device.createFence({});
    const vk::CommandBufferSubmitInfo commandsInfo{.commandBuffer = *commands};
    const vk::SubmitInfo2 submission{.commandBufferInfoCount = 1, .pCommandBufferInfos = &commandsInfo};
    gpu.queue.submit2(submission, *finished);
    // With no timeout, the result is always success. An error would throw.
    static_cast<void>(gpu.device.waitForFences(*finished, VK_TRUE, /*timeout=*/UINT64_MAX));
}

void run() {
    // C++ destroys these in reverse order, so each object outlives those that were made from it.
    const vk::raii::Context context;
    const vk::raii::Instance instance = createInstance(context);
    Gpu gpu = chooseGpu(instance);
    createDevice(gpu);
    std::cout << "Computing with " << gpu.physicalDevice.getProperties().deviceName.data() << '\n';

    const vk::DeviceSize bytes = numberCount * sizeof(std::uint32_t);
    const Buffer input = createBuffer(gpu, bytes, vk::BufferUsageFlagBits::eStorageBuffer);
    const Buffer output = createBuffer(gpu, bytes, vk::BufferUsageFlagBits::eStorageBuffer);
    const Pipeline pipeline = createPipeline(gpu);
    const Descriptors descriptors =
        createDescriptors(gpu, *pipeline.setLayout, *input.handle, *output.handle);

    std::vector<std::uint32_t> numbers(numberCount);
    std::iota(numbers.begin(), numbers.end(), 1u);
    std::memcpy(input.mapped, numbers.data(), bytes);

    dispatchAndWait(gpu, pipeline, *descriptors.set);

    std::vector<std::uint32_t> steps(numberCount);
    std::memcpy(steps.data(), output.mapped, bytes);

    // We print each number that takes more steps than all those before it.
    std::uint32_t record = 0;
    for (std::uint32_t index = 0; index < numberCount; ++index) {
        if (steps[index] > record) {
            record = steps[index];
            std::cout << "Steps from " << numbers[index] << ": " << record << '\n';
        }
    }
    std::cout << "Steps in all: " << std::accumulate(steps.begin(), steps.end(), std::uint64_t{0}) << '\n';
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
