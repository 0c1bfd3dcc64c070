#include "workbench.hpp"

#include "support/catch.hpp"

#include <algorithm>
#include <utility>

namespace steps::test {
namespace {

constexpr vk::Format format = vk::Format::eR8G8Unorm;
constexpr vk::Rect2D wholePicture{.extent = {4, 4}};
constexpr vk::ImageSubresourceRange oneImage{vk::ImageAspectFlagBits::eColor, 0, VK_REMAINING_MIP_LEVELS, 0,
                                             1};
constexpr auto hostCoherent =
    vk::MemoryPropertyFlagBits::eHostVisible | vk::MemoryPropertyFlagBits::eHostCoherent;
constexpr std::size_t resultCount = 64;

struct Push {
    float x;
    std::int32_t n;
};

vk::raii::ShaderModule moduleOf(const vk::raii::Device& device, Code code) {
    return {device, vk::ShaderModuleCreateInfo{.codeSize = code.size_bytes(), .pCode = code.data()}};
}

/// The stages of a pipeline, with all that they point to.
struct StageInfos {
    StageInfos(const vk::raii::Device& device, const ShaderCodes& stages, const Chosen& chosen) {
        for (std::uint32_t id = 0; id < entries.size(); ++id) {
            entries.at(id) = {.constantID = id, .offset = 4 * id, .size = 4};
        }
        constants.setMapEntries(entries).setData<int>(chosen);
        for (const auto& [stage, code] : stages) {
            modules.push_back(moduleOf(device, code));
            all.push_back({.stage = stage,
                           .module = *modules.back(),
                           .pName = "main",
                           .pSpecializationInfo = &constants});
        }
    }

    std::array<vk::SpecializationMapEntry, Chosen{}.size()> entries;
    vk::SpecializationInfo constants;
    std::vector<vk::raii::ShaderModule> modules;
    std::vector<vk::PipelineShaderStageCreateInfo> all;
};

bool offers(const vk::raii::PhysicalDevice& gpu, std::string_view extension) {
    return std::ranges::any_of(gpu.enumerateDeviceExtensionProperties(), [&](const auto& offered) {
        return offered.extensionName.data() == extension;
    });
}

void orderAll(const vk::raii::CommandBuffer& commands, const std::vector<vk::Image>& fresh = {}) {
    constexpr auto all = vk::PipelineStageFlagBits::eAllCommands;
    constexpr auto any = vk::AccessFlagBits::eMemoryRead | vk::AccessFlagBits::eMemoryWrite;
    std::vector<vk::ImageMemoryBarrier> transitions;
    std::ranges::transform(fresh, std::back_inserter(transitions), [&](vk::Image image) {
        return vk::ImageMemoryBarrier{.srcAccessMask = any,
                                      .dstAccessMask = any,
                                      .newLayout = vk::ImageLayout::eGeneral,
                                      .image = image,
                                      .subresourceRange = oneImage};
    });
    commands.pipelineBarrier(
        all, all | vk::PipelineStageFlagBits::eHost, {},
        vk::MemoryBarrier{.srcAccessMask = any, .dstAccessMask = any | vk::AccessFlagBits::eHostRead}, {},
        transitions);
}

} // namespace

Workbench::Workbench(const std::string& profile, bool isRobust)
    : scope_{observer.environment({{"VKSTEPS_PROFILE", profile}})} {
    createDevice(isRobust);
    buffer_ = {device_, vk::BufferCreateInfo{.size = 4 * resultCount,
                                             .usage = vk::BufferUsageFlagBits::eStorageBuffer}};
    const vk::raii::DeviceMemory& memory = allocate(buffer_.getMemoryRequirements(), hostCoherent);
    buffer_.bindMemory(*memory, 0);
    results = {static_cast<std::uint32_t*>(memory.mapMemory(0, VK_WHOLE_SIZE)), resultCount};
    texture_ = createPicture(vk::ImageUsageFlagBits::eSampled);
    target_ = createPicture(vk::ImageUsageFlagBits::eColorAttachment);
    createDescriptors();
    commandPool_ = {device_, vk::CommandPoolCreateInfo{}};
}

void Workbench::createDevice(bool isRobust) {
    const vk::ApplicationInfo application{.apiVersion = VK_API_VERSION_1_3};
    instance_ = {context_, vk::InstanceCreateInfo{.pApplicationInfo = &application}};
    gpu_ = std::move(instance_.enumeratePhysicalDevices().at(0));
    const auto offered = gpu_.getFeatures2<vk::PhysicalDeviceFeatures2, vk::PhysicalDeviceVulkan12Features>();
    if (offered.get<vk::PhysicalDeviceVulkan12Features>().descriptorBindingPartiallyBound == VK_FALSE) {
        skipTest("this driver lacks descriptor indexing");
    }
    const float priority = 1;
    const vk::DeviceQueueCreateInfo queue{.queueCount = 1, .pQueuePriorities = &priority};
    vk::PhysicalDeviceVulkan12Features older{.shaderSampledImageArrayNonUniformIndexing = VK_TRUE,
                                             .descriptorBindingPartiallyBound = VK_TRUE};
    vk::PhysicalDeviceVulkan13Features newer{.pNext = &older,
                                             .robustImageAccess = static_cast<vk::Bool32>(isRobust),
                                             .shaderDemoteToHelperInvocation = VK_TRUE,
                                             .shaderTerminateInvocation = VK_TRUE,
                                             .dynamicRendering = VK_TRUE,
                                             .maintenance4 = VK_TRUE};
    void* features = &newer;
    std::vector<const char*> extensions;
    vk::PhysicalDeviceMeshShaderFeaturesEXT meshes{.taskShader = VK_TRUE, .meshShader = VK_TRUE};
    if (offers(gpu_, VK_EXT_MESH_SHADER_EXTENSION_NAME)) {
        meshes.pNext = std::exchange(features, &meshes);
        extensions.push_back(VK_EXT_MESH_SHADER_EXTENSION_NAME);
    }
    vk::PhysicalDeviceRayTracingPipelineFeaturesKHR rays{.rayTracingPipeline = VK_TRUE};
    if (offers(gpu_, VK_KHR_RAY_TRACING_PIPELINE_EXTENSION_NAME)) {
        older.bufferDeviceAddress = VK_TRUE;
        rays.pNext = std::exchange(features, &rays);
        extensions.insert(extensions.end(), {VK_KHR_RAY_TRACING_PIPELINE_EXTENSION_NAME,
                                             VK_KHR_ACCELERATION_STRUCTURE_EXTENSION_NAME,
                                             VK_KHR_DEFERRED_HOST_OPERATIONS_EXTENSION_NAME});
    }
    const vk::PhysicalDeviceFeatures plain{.robustBufferAccess = static_cast<vk::Bool32>(isRobust),
                                           .geometryShader = gpu_.getFeatures().geometryShader,
                                           .tessellationShader = gpu_.getFeatures().tessellationShader,
                                           .shaderSampledImageArrayDynamicIndexing = VK_TRUE};
    device_ = {gpu_, vk::DeviceCreateInfo{.pNext = features,
                                          .queueCreateInfoCount = 1,
                                          .pQueueCreateInfos = &queue,
                                          .pEnabledFeatures = &plain}
                         .setPEnabledExtensionNames(extensions)};
}

const vk::raii::DeviceMemory& Workbench::allocate(const vk::MemoryRequirements& needs,
                                                  vk::MemoryPropertyFlags flags, const void* next) {
    const vk::PhysicalDeviceMemoryProperties types = gpu_.getMemoryProperties();
    std::uint32_t type = 0;
    while ((needs.memoryTypeBits >> type & 1U) == 0 ||
           (types.memoryTypes.at(type).propertyFlags & flags) != flags) {
        ++type;
    }
    return memory_.emplace_back(
        device_,
        vk::MemoryAllocateInfo{.pNext = next, .allocationSize = needs.size, .memoryTypeIndex = type});
}

Workbench::Picture Workbench::createPicture(vk::ImageUsageFlags usage) {
    const std::uint32_t levels = usage == vk::ImageUsageFlagBits::eSampled ? 2 : 1;
    Picture picture;
    picture.image = {device_, vk::ImageCreateInfo{.imageType = vk::ImageType::e2D,
                                                  .format = format,
                                                  .extent = {4, 4, 1},
                                                  .mipLevels = levels,
                                                  .arrayLayers = 1,
                                                  .usage = usage}};
    picture.image.bindMemory(*allocate(picture.image.getMemoryRequirements(), {}), 0);
    picture.view = {device_, vk::ImageViewCreateInfo{.image = *picture.image,
                                                     .viewType = vk::ImageViewType::e2D,
                                                     .format = format,
                                                     .subresourceRange = oneImage}};
    return picture;
}

void Workbench::createDescriptors() {
    using Type = vk::DescriptorType;
    constexpr auto stages = vk::ShaderStageFlagBits::eAll;
    const std::array bindings{vk::DescriptorSetLayoutBinding{0, Type::eStorageBuffer, 1, stages},
                              vk::DescriptorSetLayoutBinding{1, Type::eCombinedImageSampler, 3, stages}};
    const std::array<vk::DescriptorBindingFlags, 2> flags{
        {{}, vk::DescriptorBindingFlagBits::ePartiallyBound}};
    const auto partly = vk::DescriptorSetLayoutBindingFlagsCreateInfo{}.setBindingFlags(flags);
    setLayout_ = {device_, vk::DescriptorSetLayoutCreateInfo{.pNext = &partly}.setBindings(bindings)};
    const vk::PushConstantRange range{.stageFlags = stages, .size = sizeof(Push) + 4};
    layout_ = {device_,
               vk::PipelineLayoutCreateInfo{}.setSetLayouts(*setLayout_).setPushConstantRanges(range)};

    const std::array sizes{vk::DescriptorPoolSize{Type::eStorageBuffer, 1},
                           vk::DescriptorPoolSize{Type::eCombinedImageSampler, 3}};
    descriptorPool_ = {
        device_, vk::DescriptorPoolCreateInfo{.flags = vk::DescriptorPoolCreateFlagBits::eFreeDescriptorSet,
                                              .maxSets = 1}
                     .setPoolSizes(sizes)};
    set_ = std::move(device_.allocateDescriptorSets(
        vk::DescriptorSetAllocateInfo{.descriptorPool = *descriptorPool_}.setSetLayouts(*setLayout_))[0]);
    sampler_ = {device_, vk::SamplerCreateInfo{}};
    const vk::DescriptorBufferInfo buffer{*buffer_, 0, VK_WHOLE_SIZE};
    const vk::DescriptorImageInfo image{*sampler_, *texture_.view, vk::ImageLayout::eGeneral};
    const std::array images{image, image};
    device_.updateDescriptorSets(
        {vk::WriteDescriptorSet{.dstSet = *set_, .descriptorType = Type::eStorageBuffer}.setBufferInfo(
             buffer),
         vk::WriteDescriptorSet{
             .dstSet = *set_, .dstBinding = 1, .descriptorType = Type::eCombinedImageSampler}
             .setImageInfo(images)},
        {});
}

vk::raii::Pipeline Workbench::compute(Code code, int chosen) const {
    const Chosen constants{chosen};
    const StageInfos infos{device_, {{vk::ShaderStageFlagBits::eCompute, code}}, constants};
    return {device_, nullptr, vk::ComputePipelineCreateInfo{.stage = infos.all[0], .layout = *layout_}};
}

vk::raii::Pipeline Workbench::graphics(const ShaderCodes& stages, const Chosen& chosen) const {
    const StageInfos infos{device_, stages, chosen};
    const vk::PipelineVertexInputStateCreateInfo input;
    const vk::PipelineInputAssemblyStateCreateInfo assembly{
        .topology = stages.contains(vk::ShaderStageFlagBits::eTessellationControl)
                        ? vk::PrimitiveTopology::ePatchList
                        : vk::PrimitiveTopology::eTriangleList};
    const vk::PipelineTessellationStateCreateInfo patches{.patchControlPoints = 3};
    const vk::Viewport viewport{.width = 4, .height = 4, .maxDepth = 1};
    const auto view = vk::PipelineViewportStateCreateInfo{}.setViewports(viewport).setScissors(wholePicture);
    const vk::PipelineRasterizationStateCreateInfo rasterization{.lineWidth = 1};
    const vk::PipelineMultisampleStateCreateInfo samples;
    const vk::PipelineColorBlendAttachmentState attachment{.colorWriteMask = vk::ColorComponentFlags{0xF}};
    const auto blend = vk::PipelineColorBlendStateCreateInfo{}.setAttachments(attachment);
    const auto rendering = vk::PipelineRenderingCreateInfo{}.setColorAttachmentFormats(format);
    return {device_, nullptr,
            vk::GraphicsPipelineCreateInfo{.pNext = &rendering,
                                           .pVertexInputState = &input,
                                           .pInputAssemblyState = &assembly,
                                           .pTessellationState = &patches,
                                           .pViewportState = &view,
                                           .pRasterizationState = &rasterization,
                                           .pMultisampleState = &samples,
                                           .pColorBlendState = &blend,
                                           .layout = *layout_}
                .setStages(infos.all)};
}

vk::raii::Pipeline Workbench::rayTracing(Code generation, Code callable, const Chosen& chosen) const {
    const StageInfos infos{device_,
                           {{vk::ShaderStageFlagBits::eRaygenKHR, generation},
                            {vk::ShaderStageFlagBits::eCallableKHR, callable}},
                           chosen};
    const auto groupOf = [](std::uint32_t shader) {
        return vk::RayTracingShaderGroupCreateInfoKHR{.generalShader = shader,
                                                      .closestHitShader = VK_SHADER_UNUSED_KHR,
                                                      .anyHitShader = VK_SHADER_UNUSED_KHR,
                                                      .intersectionShader = VK_SHADER_UNUSED_KHR};
    };
    const std::array groups{groupOf(0), groupOf(1)};
    return {device_, nullptr, nullptr,
            vk::RayTracingPipelineCreateInfoKHR{.maxPipelineRayRecursionDepth = 1, .layout = *layout_}
                .setStages(infos.all)
                .setGroups(groups)};
}

void Workbench::run(const vk::raii::Pipeline& pipeline, vk::PipelineBindPoint point, float number,
                    const Recorder& record) {
    std::ranges::fill(results, 0);
    const vk::raii::CommandBuffer commands =
        std::move(device_.allocateCommandBuffers({.commandPool = *commandPool_, .commandBufferCount = 1})[0]);
    commands.begin({});
    orderAll(commands, {*texture_.image, *target_.image});
    commands.bindPipeline(point, *pipeline);
    commands.bindDescriptorSets(point, *layout_, 0, *set_, {});
    commands.pushConstants<Push>(*layout_, vk::ShaderStageFlagBits::eAll, 0,
                                 Push{number, static_cast<std::int32_t>(number)});
    record(commands);
    orderAll(commands);
    commands.end();
    device_.getQueue(0, 0).submit(vk::SubmitInfo{}.setCommandBuffers(*commands));
    device_.waitIdle();
}

void Workbench::dispatch(const vk::raii::Pipeline& pipeline, float number, std::uint32_t workgroups) {
    run(pipeline, vk::PipelineBindPoint::eCompute, number,
        [&](const vk::raii::CommandBuffer& commands) { commands.dispatch(workgroups, 1, 1); });
}

void Workbench::render(const vk::raii::Pipeline& pipeline, float number, const Recorder& draw) {
    run(pipeline, vk::PipelineBindPoint::eGraphics, number, [&](const vk::raii::CommandBuffer& commands) {
        const vk::RenderingAttachmentInfo color{.imageView = *target_.view,
                                                .imageLayout = vk::ImageLayout::eGeneral,
                                                .loadOp = vk::AttachmentLoadOp::eClear};
        commands.beginRendering(
            vk::RenderingInfo{.renderArea = wholePicture, .layerCount = 1}.setColorAttachments(color));
        draw(commands);
        commands.endRendering();
    });
}

void Workbench::drawTwoInstances(const vk::raii::Pipeline& pipeline, float number) {
    render(pipeline, number, [](const vk::raii::CommandBuffer& commands) { commands.draw(3, 2, 0, 0); });
}

void Workbench::drawOneMeshTask(const vk::raii::Pipeline& pipeline, float number) {
    render(pipeline, number,
           [](const vk::raii::CommandBuffer& commands) { commands.drawMeshTasksEXT(1, 1, 1); });
}

void Workbench::traceOneRay(const vk::raii::Pipeline& pipeline, float number) {
    using Limits = vk::PhysicalDeviceRayTracingPipelinePropertiesKHR;
    const Limits limits = gpu_.getProperties2<vk::PhysicalDeviceProperties2, Limits>().get<Limits>();
    const vk::DeviceSize stride = std::max(limits.shaderGroupBaseAlignment, limits.shaderGroupHandleSize);
    const vk::raii::Buffer table{
        device_, vk::BufferCreateInfo{.size = 2 * stride,
                                      .usage = vk::BufferUsageFlagBits::eShaderBindingTableKHR |
                                               vk::BufferUsageFlagBits::eShaderDeviceAddress}};
    const vk::MemoryAllocateFlagsInfo addressed{.flags = vk::MemoryAllocateFlagBits::eDeviceAddress};
    const vk::raii::DeviceMemory& memory = allocate(table.getMemoryRequirements(), hostCoherent, &addressed);
    table.bindMemory(*memory, 0);
    auto* const bytes = static_cast<std::uint8_t*>(memory.mapMemory(0, VK_WHOLE_SIZE));
    for (const std::uint32_t group : {0U, 1U}) {
        std::ranges::copy(
            pipeline.getRayTracingShaderGroupHandlesKHR<std::uint8_t>(group, 1, limits.shaderGroupHandleSize),
            bytes + group * stride);
    }
    const vk::DeviceAddress start = device_.getBufferAddress({.buffer = *table});
    run(pipeline, vk::PipelineBindPoint::eRayTracingKHR, number,
        [&](const vk::raii::CommandBuffer& commands) {
            commands.traceRaysKHR({start, stride, stride}, {}, {}, {start + stride, stride, stride}, 1, 1, 1);
        });
}

std::vector<Finding> Workbench::newFindings() {
    std::vector<Finding> findings = observer.findings().all;
    std::erase_if(findings, [&](const Finding& finding) { return !seen_.insert(finding.text).second; });
    return findings;
}

} // namespace steps::test
