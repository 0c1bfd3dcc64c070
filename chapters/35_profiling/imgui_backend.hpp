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

/// A Dear ImGui backend: it passes the window's mouse to Dear ImGui, and draws the result. Only one may exist
/// at a time.
class ImGuiBackend {
public:
    /// The window has to outlive it.
    ImGuiBackend(const Gpu& gpu, const Window& window, vk::Format targetFormat, std::size_t framesInFlight);

    /// Starts Dear ImGui's frame, after which its functions may be called. It returns `motion`, or no motion
    /// while the interface is using the mouse.
    MouseMotion beginFrame(const Frame& frame, const MouseMotion& motion);

    /// Draws what those functions asked for, over the frame. It uses the image as a blendTarget.
    void record(const Frame& frame);
    /// Use this instead of record() inside a rendering that has already begun, with its viewport set. It has
    /// to have the frame's image as its only attachment. The scissor is left changed.
    void recordDraws(const Frame& frame);

private:
    /// Copies the vertices and then the indices into this frame's buffer, and binds it.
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
