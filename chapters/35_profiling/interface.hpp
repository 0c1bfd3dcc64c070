#pragma once

#include "09_frame_loop/frame_loop.hpp"
#include "10_buffers/buffer.hpp"
#include "12_descriptors/set_allocator.hpp"
#include "19_textures/texture.hpp"
#include "common/input.hpp"

#include <imgui.h>

#include <memory>

namespace steps {

/// The part of the frame that a clip rectangle covers, in pixels. It may be empty. `scale` is pixels per
/// unit.
vk::Rect2D toScissor(const ImVec4& clip, const ImVec2& scale, vk::Extent2D extent);

/// Joins Dear ImGui to our window and our frames. There can be one at a time.
class Interface {
public:
    /// The window has to outlive it.
    Interface(const Gpu& gpu, const Window& window, vk::Format targetFormat, std::size_t framesInFlight);

    /// Dear ImGui's own functions may be called after this. It returns the motion that is left for the
    /// camera.
    MouseMotion beginFrame(const Frame& frame, const MouseMotion& motion);

    /// Draws what those functions asked for, over the frame. It uses the image as a blendTarget.
    void record(const Frame& frame);

private:
    /// Vertices and then indices, in the buffer of this frame's slot.
    void upload(const Frame& frame, const ImDrawData& data);

    const Gpu& gpu_;
    const Window& window_;
    std::unique_ptr<ImGuiContext, void (*)(ImGuiContext*)> context_;
    Texture font_;
    vk::raii::Sampler sampler_;
    SetAllocator allocator_;
    vk::DescriptorSet set_;
    vk::PushConstantRange range_;
    vk::raii::PipelineLayout layout_;
    vk::raii::Pipeline pipeline_;
    std::vector<std::optional<Buffer>> buffers_;
    double lastSeconds_ = 0;
};

} // namespace steps
