#pragma once

#include "25_render_passes/courtyard.hpp"
#include "25_render_passes/deferred_pass.hpp"

#include <map>

namespace steps {

/// The courtyard in one render pass, whose G-buffer need never leave the chip.
class Subpasses {
public:
    Subpasses(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight);

    /// Call it with each new swapchain, while the GPU is idle.
    void resize(vk::Extent2D extent);
    /// Uses the frame's image as a colorTarget. `clearAll` changes the work, but not the picture.
    void record(const Frame& frame, const OrbitCamera& camera, std::uint32_t lampCount, bool clearAll);

private:
    vk::Framebuffer framebufferFor(vk::ImageView frame);

    const Gpu& gpu_;
    vk::Format depthFormat_;
    vk::raii::RenderPass pass_;
    /// Compatible with pass_, so it shares the pipelines and the framebuffers.
    vk::raii::RenderPass clearingPass_;
    SetAllocator allocator_;
    vk::DescriptorSet inputs_;
    Courtyard courtyard_;
    vk::raii::Pipeline surfaces_{nullptr};
    vk::raii::Pipeline lamps_{nullptr};
    vk::raii::Pipeline exposure_{nullptr};
    std::optional<GBuffer> gbuffer_;
    /// One for each image of the swapchain.
    std::map<VkImageView, vk::raii::Framebuffer> framebuffers_;
};

} // namespace steps
