#include "25_render_passes/gbuffer.hpp"

namespace steps {

vk::Format chooseReadableDepthFormat(const Gpu& gpu) {
    const vk::Format best = chooseDepthFormat(gpu);
    const bool canSample{formatFeatures(gpu, best, vk::ImageTiling::eOptimal) &
                         vk::FormatFeatureFlagBits::eSampledImage};
    return canSample ? best : vk::Format::eD16Unorm;
}

// [begin create]
GBuffer createGBuffer(const Gpu& gpu, vk::Format depthFormat, vk::Extent2D extent,
                      vk::ImageUsageFlags reading) {
    MemoryNeeds memory = gpuOnly;
    if (reading & vk::ImageUsageFlagBits::eTransientAttachment) {
        memory = {.required = vk::MemoryPropertyFlagBits::eDeviceLocal,
                  .preferred = vk::MemoryPropertyFlagBits::eLazilyAllocated};
    }
    const auto create = [&](vk::Format format, vk::ImageUsageFlags drawing) {
        return createAttachment(
            gpu, {.format = format, .extent = extent, .usage = drawing | reading, .optimalMemory = memory});
    };
    return {
        .albedo = create(albedoFormat, vk::ImageUsageFlagBits::eColorAttachment),
        .normal = create(normalFormat, vk::ImageUsageFlagBits::eColorAttachment),
        .depth = create(depthFormat, vk::ImageUsageFlagBits::eDepthStencilAttachment),
        .light = create(lightFormat, vk::ImageUsageFlagBits::eColorAttachment),
    };
}
// [end create]

} // namespace steps
