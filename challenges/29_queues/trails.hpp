#pragma once

#include "09_frame_loop/frame_loop.hpp"
#include "11_images/image.hpp"
#include "12_descriptors/set_allocator.hpp"
#include "29_queues/ownership.hpp"
#include "29_queues/submitter.hpp"

namespace steps {

/// A canvas that the compute queue paints on, and the graphics queue shows. The device needs
/// timelineSemaphores.
class Trails {
public:
    /// How record() uses the frame's image.
    static constexpr ImageUse targetUse{
        .stages = vk::PipelineStageFlagBits2::eBlit,
        .access = vk::AccessFlagBits2::eTransferWrite,
        .layout = vk::ImageLayout::eTransferDstOptimal,
    };
    /// The two uses of the canvas.
    static constexpr ImageUse painted{
        .stages = vk::PipelineStageFlagBits2::eComputeShader,
        .access = vk::AccessFlagBits2::eShaderStorageRead | vk::AccessFlagBits2::eShaderStorageWrite,
        .layout = vk::ImageLayout::eGeneral,
    };
    static constexpr ImageUse shown{
        .stages = vk::PipelineStageFlagBits2::eBlit,
        .access = vk::AccessFlagBits2::eTransferRead,
        .layout = vk::ImageLayout::eTransferSrcOptimal,
    };

    Trails(const Gpu& gpu, std::size_t framesInFlight);

    /// Paints one step, and shows the canvas. The frame before has been submitted by now.
    void record(const Frame& frame);

private:
    /// The canvas on its way back: how it was released, and the end of the batch that did so.
    struct Return {
        OwnershipTransfer ownership;
        TimelinePoint released;
    };

    [[nodiscard]] Return paint();
    void receive(const Frame& frame, const Return& back) const;
    /// The dispatch, with no barrier.
    void recordStep(const vk::raii::CommandBuffer& commands) const;

    const Gpu& gpu_;
    Image canvas_;
    vk::raii::ImageView view_;
    SetAllocator sets_;
    vk::DescriptorSet set_;
    vk::PushConstantRange stepRange_;
    vk::raii::PipelineLayout layout_;
    vk::raii::Pipeline pipeline_;
    std::uint32_t step_ = 0;
    /// It submits to the queue that the frames go to.
    Submitter graphics_;
    Submitter compute_;
};

} // namespace steps
