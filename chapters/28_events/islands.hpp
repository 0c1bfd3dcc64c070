#pragma once

#include "09_frame_loop/frame_loop.hpp"
#include "10_buffers/buffer.hpp"
#include "11_images/image.hpp"
#include "12_descriptors/set_allocator.hpp"

#include <optional>

namespace steps {

/// Islands under clouds, in four passes. The clouds' pass does not depend on the two passes of the land.
class Islands {
public:
    /// How the passes read their noise.
    static constexpr BufferUse noiseUse{
        .stages = vk::PipelineStageFlagBits2::eComputeShader,
        .access = vk::AccessFlagBits2::eUniformRead,
    };

    /// `noise` is a uniform buffer with the cells of makeNoise(), and has to outlive this.
    Islands(const Gpu& gpu, const Buffer& noise, vk::Format targetFormat, std::size_t framesInFlight);

    /// Call it while the GPU is idle.
    void resize(vk::Extent2D extent);
    /// Uses the frame's image as a colorTarget. On a GPU without events, `split` makes no difference.
    void record(const Frame& frame, bool split) const;

private:
    /// A storage image of the frame's size.
    struct Map {
        Image image;
        vk::raii::ImageView view;

        [[nodiscard]] vk::ImageMemoryBarrier2 barrier(const ImageUse& last, const ImageUse& next) const;
    };
    struct Maps {
        Map heights;
        Map clouds;
        Map land;
    };

    [[nodiscard]] Map createMap(vk::Format format, vk::Extent2D extent, std::uint32_t binding) const;
    void prepare(const Frame& frame, const Maps& maps) const;
    void compose(const Frame& frame, const Maps& maps) const;

    const Gpu& gpu_;
    SetAllocator sets_;
    vk::DescriptorSet set_;
    vk::PushConstantRange driftRange_;
    vk::raii::PipelineLayout layout_;
    vk::raii::Pipeline heightsPass_;
    vk::raii::Pipeline cloudsPass_;
    vk::raii::Pipeline lightPass_;
    vk::raii::Pipeline composePass_;
    std::optional<Maps> maps_;
    /// One for each frame in flight, or none where the GPU has no events.
    std::vector<vk::raii::Event> heightsWritten_;
};

} // namespace steps
