#include "streaming/stream.hpp"

#include "07_commands/commands.hpp"
#include "10_buffers/buffer.hpp"
#include "20_mipmaps/transition.hpp"
#include "28_events/timeline.hpp"
#include "common/log.hpp"

#include <atomic>
#include <exception>

namespace steps {
namespace {

// [begin loader]
constexpr ImageUse copyTarget{.stages = vk::PipelineStageFlagBits2::eCopy,
                              .access = vk::AccessFlagBits2::eTransferWrite,
                              .layout = vk::ImageLayout::eTransferDstOptimal};

class Loader {
public:
    Loader(const Gpu& gpu, const Order& order)
        : gpu_{gpu}, order_{order}, copied_{createTimeline(gpu.device)} {
        while (slots_.size() < 2) {
            slots_.push_back(createSlot());
        }
        thread_ = std::thread{&Loader::work, this};
    }

    ~Loader() {
        stopping_ = true;
        thread_.join();
        try {
            waitForTimeline(gpu_.device, *copied_, sent_);
        } catch (const vk::SystemError& error) {
            logError(error.what());
        }
    }

    Loader(const Loader&) = delete;
    Loader& operator=(const Loader&) = delete;

    std::vector<std::size_t> collect(const Frame& frame) {
        if (failed_) {
            std::rethrow_exception(failure_);
        }
        std::vector<std::size_t> arrived;
        for (const std::size_t sent = sent_; collected_ < sent; ++collected_) {
            if (changesOwner()) {
                vk::ImageMemoryBarrier2 acquire = handover(collected_);
                recordBarrier(frame.commands, acquire.setSrcStageMask({}).setSrcAccessMask({}));
            }
            arrived.push_back(collected_);
        }
        if (!arrived.empty()) {
            // It holds back the frame that is submitted next, and not the CPU.
            const vk::SemaphoreSubmitInfo wait = milestone(collected_);
            gpu_.graphicsQueue.submit2(vk::SubmitInfo2{}.setWaitSemaphoreInfos(wait));
        }
        return arrived;
    }

private:
    struct Slot {
        Commands commands;
        Buffer staging;
    };

    [[nodiscard]] Slot createSlot() const {
        Commands commands{.pool =
                              gpu_.device.createCommandPool({.queueFamilyIndex = gpu_.families.transfer})};
        commands.buffer = std::move(
            gpu_.device.allocateCommandBuffers({.commandPool = *commands.pool, .commandBufferCount = 1})[0]);
        const vk::DeviceSize size = order_.stagingLimit / 2;
        return {std::move(commands),
                createBuffer(gpu_, size, vk::BufferUsageFlagBits::eTransferSrc, cpuWrites)};
    }

    [[nodiscard]] bool changesOwner() const { return gpu_.families.transfer != gpu_.families.graphics; }

    /// The moment when this many are copied. An ownership transfer has no narrower stage to go by.
    [[nodiscard]] vk::SemaphoreSubmitInfo milestone(std::size_t count) const {
        return {.semaphore = *copied_, .value = count, .stageMask = vk::PipelineStageFlagBits2::eAllCommands};
    }

    /// The blit must not read the image until the copy has written it.
    [[nodiscard]] vk::ImageMemoryBarrier2 handover(std::size_t index) const {
        return transition(*order_.images[index].handle, layerRange(0), copyTarget, blitSource)
            .setSrcQueueFamilyIndex(gpu_.families.transfer)
            .setDstQueueFamilyIndex(gpu_.families.graphics);
    }

    void recordCopy(const Slot& slot, std::size_t index) const {
        const Image& image = order_.images[index];
        slot.commands.pool.reset();
        recordOnce(slot.commands.buffer, [&](const vk::raii::CommandBuffer& commands) {
            recordBarrier(commands, transition(*image.handle, layerRange(0), {}, copyTarget));
            const vk::BufferImageCopy whole{.imageSubresource = layerToCopy(0),
                                            .imageExtent = toExtent3D(image.extent)};
            commands.copyBufferToImage(*slot.staging.handle, *image.handle, copyTarget.layout, whole);
            vk::ImageMemoryBarrier2 release = handover(index);
            recordBarrier(commands,
                          changesOwner() ? release.setDstStageMask({}).setDstAccessMask({}) : release);
        });
    }

    void send(std::size_t index) {
        const Picture picture = order_.load(index);
        const Slot& slot = slots_[index % slots_.size()];
        if (index >= slots_.size()) {
            waitForTimeline(gpu_.device, *copied_, index + 1 - slots_.size());
        }
        slot.staging.memory.write(std::as_bytes(std::span{picture.bytes}));
        recordCopy(slot, index);

        const vk::CommandBufferSubmitInfo buffer{.commandBuffer = *slot.commands.buffer};
        const vk::SemaphoreSubmitInfo signal = milestone(index + 1);
        const std::scoped_lock lock{order_.queues};
        gpu_.transferQueue.submit2(
            vk::SubmitInfo2{}.setCommandBufferInfos(buffer).setSignalSemaphoreInfos(signal));
        sent_ = index + 1;
    }

    void work() {
        try {
            for (std::size_t index = 0; index < order_.images.size() && !stopping_; ++index) {
                send(index);
            }
        } catch (...) {
            failure_ = std::current_exception();
            failed_ = true;
        }
    }

    const Gpu& gpu_;
    const Order& order_;
    vk::raii::Semaphore copied_;
    std::vector<Slot> slots_;
    std::size_t collected_ = 0;
    std::atomic<std::size_t> sent_ = 0;
    std::atomic<bool> stopping_ = false;
    /// The main thread reads it only after it has seen `failed_`.
    std::exception_ptr failure_;
    std::atomic<bool> failed_ = false;
    std::thread thread_;
};
// [end loader]

} // namespace

Collect startStream(const Gpu& gpu, const Order& order) {
    // [begin start]
    const auto loader = std::make_shared<Loader>(gpu, order);
    return [loader](const Frame& frame) { return loader->collect(frame); };
    // [end start]
}

} // namespace steps
