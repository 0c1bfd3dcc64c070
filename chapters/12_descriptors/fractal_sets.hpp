// The resources of chapter 13's shader, and the descriptor sets that point to them.
#pragma once

#include "10_buffers/buffer.hpp"
#include "11_images/image.hpp"
#include "12_descriptors/set_allocator.hpp"

#include <array>
#include <optional>
#include <vector>

namespace steps {

// [begin bindings]
/// Set 0 changes when the window is resized: the image that the shader paints.
inline constexpr std::array canvasBindings{vk::DescriptorSetLayoutBinding{
    .binding = 0,
    .descriptorType = vk::DescriptorType::eStorageImage,
    .descriptorCount = 1,
    .stageFlags = vk::ShaderStageFlagBits::eCompute,
}};

/// Set 1 changes with every frame: the numbers that say what to paint.
inline constexpr std::array parameterBindings{vk::DescriptorSetLayoutBinding{
    .binding = 0,
    .descriptorType = vk::DescriptorType::eUniformBuffer,
    .descriptorCount = 1,
    .stageFlags = vk::ShaderStageFlagBits::eCompute,
}};
// [end bindings]

// [begin parameters]
/// Only 4-byte numbers, which C++ and shaders lay out alike. Chapter 17 has the rules for other types.
struct FractalParameters {
    float constantX = 0;
    float constantY = 0;
    /// How much of the plane one pixel spans.
    float pixelSpan = 0;
    std::uint32_t maxSteps = 0;
};
// [end parameters]

class FractalSets {
public:
    /// Every GPU can write this format from a shader. Few can do that with an sRGB one.
    static constexpr vk::Format canvasFormat = vk::Format::eR16G16B16A16Sfloat;

    FractalSets(const Gpu& gpu, std::size_t framesInFlight);

    [[nodiscard]] vk::PipelineLayout pipelineLayout() const { return *pipelineLayout_; }
    /// The image that the shader writes. It exists from the first resize() on.
    [[nodiscard]] const Image& canvas() const;

    /// Makes a new canvas, and points set 0 at it. Call it while the GPU is idle.
    void resize(vk::Extent2D extent);
    /// The GPU must have finished the last frame that used this slot.
    void setParameters(std::size_t slot, const FractalParameters& parameters) const;
    /// Binds both sets, for compute shaders.
    void bind(const vk::raii::CommandBuffer& commands, std::size_t slot) const;

private:
    struct Slot {
        Buffer parameters;
        vk::DescriptorSet set;
    };

    const Gpu& gpu_;
    SetAllocator canvasSets_;
    SetAllocator parameterSets_;
    vk::raii::PipelineLayout pipelineLayout_;
    std::optional<Image> canvas_;
    vk::raii::ImageView canvasView_{nullptr};
    vk::DescriptorSet canvasSet_;
    std::vector<Slot> slots_;
};

} // namespace steps
