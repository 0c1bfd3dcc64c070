#pragma once

#include <vulkan/vulkan_core.h>

#include <functional>
#include <memory>
#include <vector>

namespace steps::simulator {

/// A semaphore, with the value that counts if it is a timeline.
struct Point {
    VkSemaphore semaphore{};
    std::uint64_t value = 0;
};

/// A copy of a submission's pNext chain, without the values of its timelines.
class SubmitExtensions {
public:
    SubmitExtensions() = default;
    explicit SubmitExtensions(const void* chain);

    [[nodiscard]] const void* chain() const { return first_; }

private:
    char* keep(const void* bytes, std::size_t size);

    std::vector<std::shared_ptr<std::vector<char>>> blocks_;
    VkBaseOutStructure* first_ = nullptr;
};

/// A copy of one batch of a submission, in either of its two forms.
struct Batch {
    std::vector<Point> waits;
    std::vector<VkCommandBuffer> commands;
    std::vector<Point> signals;
    SubmitExtensions extensions;
    VkFence fence{};
    /// Runs once the batch has gone to the driver, while no other can.
    std::function<void()> then;
};

Batch batchOf(const VkSubmitInfo& info);
Batch batchOf(const VkSubmitInfo2& info);

} // namespace steps::simulator
