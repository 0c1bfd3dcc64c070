// One staging buffer and a fence. The thread waits for each copy, so the graphics queue never has to.
#include "streaming/stream.hpp"

#include "08_synchronization/sync.hpp"
#include "10_buffers/buffer.hpp"

#include <future>

namespace steps {
namespace {

vk::ImageMemoryBarrier2 passOn(const Gpu& gpu, const Image& image) {
    return {.oldLayout = vk::ImageLayout::eTransferDstOptimal,
            .newLayout = blitSource.layout,
            .srcQueueFamilyIndex = gpu.families.transfer,
            .dstQueueFamilyIndex = gpu.families.graphics,
            .image = *image.handle,
            .subresourceRange = wholeColorImage};
}

void sendAll(const Gpu& gpu, const Order& order, std::atomic<std::size_t>& done) {
    using Stage = vk::PipelineStageFlagBits2;
    const vk::raii::CommandPool pool{gpu.device, {.queueFamilyIndex = gpu.families.transfer}};
    const vk::raii::CommandBuffers buffers{gpu.device, {.commandPool = *pool, .commandBufferCount = 1}};
    const Buffer staging =
        createBuffer(gpu, order.stagingLimit, vk::BufferUsageFlagBits::eTransferSrc, cpuWrites);
    for (const Image& image : order.images) {
        const Picture picture = order.load(done);
        staging.memory.write(std::as_bytes(std::span{picture.bytes}));
        pool.reset();
        buffers[0].begin({});
        const vk::ImageMemoryBarrier2 fresh{.dstStageMask = Stage::eCopy,
                                            .dstAccessMask = vk::AccessFlagBits2::eTransferWrite,
                                            .newLayout = vk::ImageLayout::eTransferDstOptimal,
                                            .image = *image.handle,
                                            .subresourceRange = wholeColorImage};
        recordBarrier(buffers[0], fresh);
        buffers[0].copyBufferToImage(
            *staging.handle, *image.handle, fresh.newLayout,
            vk::BufferImageCopy{0, 0, 0, layerToCopy(0), {}, {picture.width, picture.height, 1}});
        recordBarrier(buffers[0],
                      passOn(gpu, image).setSrcStageMask(Stage::eCopy).setSrcAccessMask(fresh.dstAccessMask));
        buffers[0].end();

        const vk::raii::Fence fence{gpu.device, vk::FenceCreateInfo{}};
        {
            const std::scoped_lock lock{order.queues};
            gpu.transferQueue.submit(vk::SubmitInfo{}.setCommandBuffers(*buffers[0]), *fence);
        }
        waitForFence(gpu.device, *fence);
        ++done;
    }
}

struct Job {
    std::atomic<std::size_t> done = 0;
    std::size_t named = 0;
    std::future<void> sending;
};

} // namespace

Collect startStream(const Gpu& gpu, const Order& order) {
    const auto job = std::make_shared<Job>();
    job->sending =
        std::async(std::launch::async, sendAll, std::cref(gpu), std::cref(order), std::ref(job->done));
    return [&gpu, &order, job](const Frame& frame) {
        if (job->sending.valid() &&
            job->sending.wait_for(std::chrono::seconds{0}) == std::future_status::ready) {
            job->sending.get();
        }
        if (job->named == job->done) {
            return std::vector<std::size_t>{};
        }
        vk::ImageMemoryBarrier2 barrier = passOn(gpu, order.images[job->named]);
        if (barrier.srcQueueFamilyIndex == barrier.dstQueueFamilyIndex) {
            barrier.oldLayout = barrier.newLayout;
        }
        recordBarrier(frame.commands,
                      barrier.setDstStageMask(blitSource.stages).setDstAccessMask(blitSource.access));
        return std::vector{job->named++};
    };
}

} // namespace steps
