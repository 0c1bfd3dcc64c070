#include "35_profiling/imgui_backend.hpp"

#include "12_descriptors/descriptors.hpp"
#include "16_push_constants/constants.hpp"
#include "22_blending/blending.hpp"
#include "35_profiling/overlay.hpp"
#include "shaders/interface.frag.h"
#include "shaders/interface.vert.h"

#include <GLFW/glfw3.h>

#include <algorithm>

namespace steps {
namespace {

Texture uploadFont(const Gpu& gpu) {
    unsigned char* bytes = nullptr;
    int width = 0;
    int height = 0;
    ImGui::GetIO().Fonts->GetTexDataAsRGBA32(&bytes, &width, &height);
    Picture picture{.width = static_cast<std::uint32_t>(width), .height = static_cast<std::uint32_t>(height)};
    picture.bytes.assign(bytes, bytes + std::size_t{4} * picture.width * picture.height);
    return createTexture(gpu, picture, vk::Format::eR8G8B8A8Unorm);
}

vk::raii::Pipeline createInterfacePipeline(const Gpu& gpu, vk::Format format, vk::PipelineLayout layout) {
    constexpr vk::VertexInputBindingDescription binding{.binding = 0, .stride = sizeof(ImDrawVert)};
    constexpr std::array<vk::VertexInputAttributeDescription, 3> attributes{{
        {.location = 0, .format = vk::Format::eR32G32Sfloat, .offset = offsetof(ImDrawVert, pos)},
        {.location = 1, .format = vk::Format::eR32G32Sfloat, .offset = offsetof(ImDrawVert, uv)},
        {.location = 2, .format = vk::Format::eR8G8B8A8Unorm, .offset = offsetof(ImDrawVert, col)},
    }};
    GraphicsPipelineBuilder builder;
    builder.vertexInput.setVertexBindingDescriptions(binding);
    builder.vertexInput.setVertexAttributeDescriptions(attributes);
    builder.rasterization.cullMode = vk::CullModeFlagBits::eNone;
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::interfaceVert);
    builder.addShader(vk::ShaderStageFlagBits::eFragment, shaders::interfaceFrag);
    builder.addColorAttachment(format, blendOver);
    return builder.build(gpu, layout);
}

} // namespace

vk::Rect2D toScissor(const ImVec4& clip, const ImVec2& scale, vk::Extent2D extent) {
    // A window may be dragged over the edge, and a scissor's offset must not be negative.
    const glm::vec2 size{extent.width, extent.height};
    const glm::vec2 first = glm::clamp(glm::vec2{clip.x * scale.x, clip.y * scale.y}, glm::vec2{0}, size);
    const glm::vec2 last = glm::clamp(glm::vec2{clip.z * scale.x, clip.w * scale.y}, first, size);
    const glm::ivec2 offset{first};
    const glm::uvec2 sides{glm::ivec2{last} - offset};
    return {.offset = {offset.x, offset.y}, .extent = {sides.x, sides.y}};
}

ImGuiBackend::ImGuiBackend(const Gpu& gpu, const Window& window, vk::Format targetFormat,
                           std::size_t framesInFlight)
    : gpu_{gpu}, window_{window}, context_{ImGui::CreateContext(), ImGui::DestroyContext},
      font_{uploadFont(gpu)},
      sampler_{gpu.device, describeSampler(vk::Filter::eLinear, vk::SamplerAddressMode::eClampToEdge)},
      allocator_{gpu, textureBindings}, set_{allocator_.allocate()},
      range_{pushRange(vk::ShaderStageFlagBits::eVertex, 0, sizeof(ImVec2))},
      layout_{createPipelineLayout(gpu, std::array{allocator_.layout()}, std::array{range_})},
      pipeline_{createInterfacePipeline(gpu, targetFormat, *layout_)}, buffers_(framesInFlight) {
    writeTexture(gpu, set_, 0, *font_.view, *sampler_);
    ImGui::GetIO().IniFilename = nullptr; // Or it would leave a file wherever the program is run.
    ImGui::GetIO().BackendFlags |= ImGuiBackendFlags_RendererHasVtxOffset;
}

MouseMotion ImGuiBackend::beginFrame(const Frame& frame, const MouseMotion& motion) {
    ImGuiIO& io = ImGui::GetIO();
    const glm::vec2 pixels{frame.extent.width, frame.extent.height};
    glm::vec2 units = pixels;
    if (GLFWwindow* handle = window_.handle()) {
        units = glm::max(glm::vec2{window_.unitSize().width, window_.unitSize().height}, 1.0f);
        glm::dvec2 cursor{0};
        glfwGetCursorPos(handle, &cursor.x, &cursor.y);
        io.MousePos = {static_cast<float>(cursor.x), static_cast<float>(cursor.y)};
        io.MouseDown[0] = glfwGetMouseButton(handle, GLFW_MOUSE_BUTTON_LEFT) == GLFW_PRESS;
    }
    io.MouseWheel = motion.wheel;
    io.DisplaySize = {units.x, units.y};
    io.DisplayFramebufferScale = {pixels.x / units.x, pixels.y / units.y};
    io.DeltaTime =
        std::max(static_cast<float>(frame.seconds - std::exchange(lastSeconds_, frame.seconds)), 1e-4f);
    ImGui::NewFrame();
    return io.WantCaptureMouse ? MouseMotion{} : motion;
}

// [begin upload]
void ImGuiBackend::upload(const Frame& frame, const ImDrawData& data) {
    const vk::DeviceSize indicesStart = data.TotalVtxCount * sizeof(ImDrawVert);
    const vk::DeviceSize size = indicesStart + data.TotalIdxCount * sizeof(ImDrawIdx);
    std::optional<Buffer>& buffer = buffers_[frame.slot];
    if (!buffer || buffer->size < size) {
        // The GPU has finished with this slot's buffer. Room to spare keeps this rare.
        using enum vk::BufferUsageFlagBits;
        buffer.reset();
        buffer.emplace(createBuffer(gpu_, 2 * size + 65'536, eVertexBuffer | eIndexBuffer, cpuWrites));
    }
    vk::DeviceSize vertexAt = 0;
    vk::DeviceSize indexAt = indicesStart;
    for (int index = 0; index < data.CmdListsCount; ++index) {
        const ImDrawList& list = *data.CmdLists[index];
        const auto vertices = std::as_bytes(std::span{list.VtxBuffer.begin(), list.VtxBuffer.end()});
        const auto indices = std::as_bytes(std::span{list.IdxBuffer.begin(), list.IdxBuffer.end()});
        std::ranges::copy(vertices, buffer->memory.mapped().subspan(vertexAt).begin());
        std::ranges::copy(indices, buffer->memory.mapped().subspan(indexAt).begin());
        vertexAt += vertices.size();
        indexAt += indices.size();
    }
    buffer->memory.flush({.size = size});
    frame.commands.bindVertexBuffers(0, *buffer->handle, vk::DeviceSize{0});
    frame.commands.bindIndexBuffer(*buffer->handle, indicesStart, vk::IndexTypeValue<ImDrawIdx>::value);
}
// [end upload]

// [begin record]
void ImGuiBackend::record(const Frame& frame) {
    ImGui::Render();
    if (ImGui::GetDrawData()->TotalVtxCount > 0) {
        beginOverlay(frame);
        recordDraws(frame);
        frame.commands.endRendering();
    }
}

void ImGuiBackend::recordDraws(const Frame& frame) {
    ImGui::Render(); // A second call in the same frame does nothing.
    const ImDrawData& data = *ImGui::GetDrawData();
    if (data.TotalVtxCount == 0) {
        return;
    }
    const vk::raii::CommandBuffer& commands = frame.commands;
    upload(frame, data);
    commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline_);
    commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, *layout_, 0, set_, {});
    commands.pushConstants<ImVec2>(*layout_, range_.stageFlags, range_.offset, data.DisplaySize);
    std::uint32_t firstIndex = 0;
    std::int32_t firstVertex = 0;
    for (int index = 0; index < data.CmdListsCount; ++index) {
        const ImDrawList& list = *data.CmdLists[index];
        for (const ImDrawCmd& draw : list.CmdBuffer) {
            commands.setScissor(0, toScissor(draw.ClipRect, data.FramebufferScale, frame.extent));
            commands.drawIndexed(draw.ElemCount, 1, firstIndex + draw.IdxOffset,
                                 firstVertex + static_cast<std::int32_t>(draw.VtxOffset), 0);
        }
        firstIndex += list.IdxBuffer.Size;
        firstVertex += list.VtxBuffer.Size;
    }
}
// [end record]

} // namespace steps
