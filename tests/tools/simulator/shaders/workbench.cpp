#include "workbench.hpp"

#include "support/catch.hpp"

#include <algorithm>

namespace steps::test {
namespace {

constexpr vk::Format format = vk::Format::eR8G8Unorm;
constexpr vk::Rect2D wholePicture{.extent = {4, 4}};
constexpr vk::ImageSubresourceRange oneImage{vk::ImageAspectFlagBits::eColor, 0, 1, 0, 1};
constexpr std::size_t resultCount = 64;

struct Push {
    float x;
    std::int32_t n;
};

vk::raii::ShaderModule moduleOf(const vk::raii::Device& device, Code code) {
    return {device, vk::ShaderModuleCreateInfo{.codeSize = code.size_bytes(), .pCode = code.data()}};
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
    const vk::raii::DeviceMemory& memory =
        allocate(buffer_.getMemoryRequirements(),
                 vk::MemoryPropertyFlagBits::eHostVisible | vk::MemoryPropertyFlagBits::eHostCoherent);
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
    const vk::PhysicalDeviceVulkan13Features newer{.pNext = &older,
                                                   .robustImageAccess = static_cast<vk::Bool32>(isRobust),
                                                   .shaderDemoteToHelperInvocation = VK_TRUE,
                                                   .shaderTerminateInvocation = VK_TRUE,
                                                   .dynamicRendering = VK_TRUE,
                                                   .maintenance4 = VK_TRUE};
    const vk::PhysicalDeviceFeatures plain{.robustBufferAccess = static_cast<vk::Bool32>(isRobust),
                                           .geometryShader = gpu_.getFeatures().geometryShader,
                                           .shaderSampledImageArrayDynamicIndexing = VK_TRUE};
    device_ = {gpu_, vk::DeviceCreateInfo{.pNext = &newer,
                                          .queueCreateInfoCount = 1,
                                          .pQueueCreateInfos = &queue,
                                          .pEnabledFeatures = &plain}};
}

const vk::raii::DeviceMemory& Workbench::allocate(const vk::MemoryRequirements& needs,
                                                  vk::MemoryPropertyFlags flags) {
    const vk::PhysicalDeviceMemoryProperties types = gpu_.getMemoryProperties();
    std::uint32_t type = 0;
    while ((needs.memoryTypeBits >> type & 1U) == 0 ||
           (types.memoryTypes.at(type).propertyFlags & flags) != flags) {
        ++type;
    }
    return memory_.emplace_back(
        device_, vk::MemoryAllocateInfo{.allocationSize = needs.size, .memoryTypeIndex = type});
}

Workbench::Picture Workbench::createPicture(vk::ImageUsageFlags usage) {
    Picture picture;
    picture.image = {device_, vk::ImageCreateInfo{.imageType = vk::ImageType::e2D,
                                                  .format = format,
                                                  .extent = {4, 4, 1},
                                                  .mipLevels = 1,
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
    const vk::raii::ShaderModule module = moduleOf(device_, code);
    const vk::SpecializationMapEntry entry{.size = sizeof chosen};
    const vk::SpecializationInfo constants{1, &entry, sizeof chosen, &chosen};
    return {device_, nullptr,
            vk::ComputePipelineCreateInfo{.stage = {.stage = vk::ShaderStageFlagBits::eCompute,
                                                    .module = *module,
                                                    .pName = "main",
                                                    .pSpecializationInfo = &constants},
                                          .layout = *layout_}};
}

vk::raii::Pipeline Workbench::graphics(Code vertex, Code fragment, std::array<int, 3> chosen,
                                       Code geometry) const {
    using Entry = vk::SpecializationMapEntry;
    const std::array entries{Entry{0, 0, 4}, Entry{1, 4, 4}, Entry{2, 8, 4}};
    const vk::SpecializationInfo constants{3, entries.data(), sizeof chosen, chosen.data()};
    std::vector<vk::raii::ShaderModule> modules;
    std::vector<vk::PipelineShaderStageCreateInfo> stages;
    for (const auto& [stage, code] : {std::pair{vk::ShaderStageFlagBits::eVertex, vertex},
                                      std::pair{vk::ShaderStageFlagBits::eFragment, fragment},
                                      std::pair{vk::ShaderStageFlagBits::eGeometry, geometry}}) {
        if (!code.empty()) {
            modules.push_back(moduleOf(device_, code));
            stages.push_back({.stage = stage,
                              .module = *modules.back(),
                              .pName = "main",
                              .pSpecializationInfo = &constants});
        }
    }
    const vk::PipelineVertexInputStateCreateInfo input;
    const vk::PipelineInputAssemblyStateCreateInfo assembly{.topology = vk::PrimitiveTopology::eTriangleList};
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
                                           .pViewportState = &view,
                                           .pRasterizationState = &rasterization,
                                           .pMultisampleState = &samples,
                                           .pColorBlendState = &blend,
                                           .layout = *layout_}
                .setStages(stages)};
}

void Workbench::run(const vk::raii::Pipeline& pipeline, vk::PipelineBindPoint point, float number,
                    const std::function<void(const vk::raii::CommandBuffer&)>& record) {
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

void Workbench::drawTwoInstances(const vk::raii::Pipeline& pipeline, float number) {
    run(pipeline, vk::PipelineBindPoint::eGraphics, number, [&](const vk::raii::CommandBuffer& commands) {
        const vk::RenderingAttachmentInfo color{.imageView = *target_.view,
                                                .imageLayout = vk::ImageLayout::eGeneral,
                                                .loadOp = vk::AttachmentLoadOp::eClear};
        commands.beginRendering(
            vk::RenderingInfo{.renderArea = wholePicture, .layerCount = 1}.setColorAttachments(color));
        commands.draw(3, 2, 0, 0);
        commands.endRendering();
    });
}

std::vector<Finding> Workbench::newFindings() {
    std::vector<Finding> findings = observer.findings().all;
    std::erase_if(findings, [&](const Finding& finding) { return !seen_.insert(finding.text).second; });
    return findings;
}

} // namespace steps::test
