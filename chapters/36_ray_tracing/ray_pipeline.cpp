#include "36_ray_tracing/ray_pipeline.hpp"

#include "07_commands/commands.hpp"
#include "08_synchronization/barriers.hpp"
#include "13_compute_pipeline/compute_pipeline.hpp"
#include "shaders/rays.rgen.h"
#include "shaders/rays_matte.rchit.h"
#include "shaders/rays_mirror.rchit.h"
#include "shaders/rays_sky.rmiss.h"
#include "shaders/rays_sun.rmiss.h"

namespace steps {
namespace {

constexpr std::uint32_t missCount = 2;
constexpr std::uint32_t hitCount = 2;
constexpr std::uint32_t allGroups = 1 + missCount + hitCount;

// [begin pipeline]
vk::raii::Pipeline createRayPipeline(const Gpu& gpu, vk::PipelineLayout layout) {
    std::vector<vk::raii::ShaderModule> modules;
    std::vector<vk::PipelineShaderStageCreateInfo> stages;
    std::vector<vk::RayTracingShaderGroupCreateInfoKHR> groups;
    const auto addGroup = [&](vk::ShaderStageFlagBits stage, std::span<const std::uint32_t> spirv) {
        const auto index = static_cast<std::uint32_t>(stages.size());
        const bool isHit = stage == vk::ShaderStageFlagBits::eClosestHitKHR;
        modules.push_back(createShaderModule(gpu, spirv));
        stages.push_back({.stage = stage, .module = *modules.back(), .pName = "main"});
        groups.push_back({
            .type = isHit ? vk::RayTracingShaderGroupTypeKHR::eTrianglesHitGroup
                          : vk::RayTracingShaderGroupTypeKHR::eGeneral,
            // Zero is a valid shader index, so each missing shader has to be marked as unused.
            .generalShader = isHit ? VK_SHADER_UNUSED_KHR : index,
            .closestHitShader = isHit ? index : VK_SHADER_UNUSED_KHR,
            .anyHitShader = VK_SHADER_UNUSED_KHR,
            .intersectionShader = VK_SHADER_UNUSED_KHR,
        });
    };
    addGroup(vk::ShaderStageFlagBits::eRaygenKHR, shaders::raysRgen);
    addGroup(vk::ShaderStageFlagBits::eMissKHR, shaders::raysSkyRmiss);
    addGroup(vk::ShaderStageFlagBits::eMissKHR, shaders::raysSunRmiss);
    addGroup(vk::ShaderStageFlagBits::eClosestHitKHR, shaders::raysMatteRchit);
    addGroup(vk::ShaderStageFlagBits::eClosestHitKHR, shaders::raysMirrorRchit);

    vk::RayTracingPipelineCreateInfoKHR info{.maxPipelineRayRecursionDepth = 1, .layout = layout};
    return gpu.device.createRayTracingPipelineKHR(/*deferredOperation=*/nullptr, /*pipelineCache=*/nullptr,
                                                  info.setStages(stages).setGroups(groups));
}
// [end pipeline]

} // namespace

// [begin table]
RayPipeline::RayPipeline(const Gpu& gpu, vk::PipelineLayout layout)
    : pipeline_{createRayPipeline(gpu, layout)} {
    const RayLimits limits =
        gpu.physicalDevice.getProperties2<vk::PhysicalDeviceProperties2, RayLimits>().get<RayLimits>();
    const std::size_t handleSize = limits.shaderGroupHandleSize;
    const auto handles =
        pipeline_.getRayTracingShaderGroupHandlesKHR<std::byte>(0, allGroups, allGroups * handleSize);
    regions_ = layOutTable(limits, missCount, hitCount);
    const std::vector<std::byte> bytes = fillTable(regions_, handles, handleSize);

    const AlignedBuffer& table = table_.emplace(gpu, bytes.size(), limits.shaderGroupBaseAlignment,
                                                vk::BufferUsageFlagBits::eShaderBindingTableKHR);
    for (auto* region : {&regions_.generation, &regions_.misses, &regions_.hits}) {
        region->deviceAddress += table.address;
    }
    // [end table]
    runOnce(gpu, [&](const vk::raii::CommandBuffer& commands) {
        table.recordUpdate(commands, bytes);
        // No ray may look a shader up until the table is written.
        const vk::MemoryBarrier2 writtenThenRead{
            .srcStageMask = vk::PipelineStageFlagBits2::eAllTransfer,
            .srcAccessMask = vk::AccessFlagBits2::eTransferWrite,
            .dstStageMask = vk::PipelineStageFlagBits2::eRayTracingShaderKHR,
            .dstAccessMask = vk::AccessFlagBits2::eShaderRead,
        };
        recordBarrier(commands, writtenThenRead);
    });
}

// [begin trace]
void RayPipeline::record(const vk::raii::CommandBuffer& commands, vk::Extent2D extent) const {
    commands.bindPipeline(vk::PipelineBindPoint::eRayTracingKHR, *pipeline_);
    commands.traceRaysKHR(regions_.generation, regions_.misses, regions_.hits, /*callable=*/{}, extent.width,
                          extent.height, 1);
}
// [end trace]

} // namespace steps
