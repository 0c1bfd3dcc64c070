// What you are given, and the function that you write. This copy is for reading: the course uses its own.
#pragma once

#include "09_frame_loop/frame_loop.hpp"
#include "11_images/blit.hpp"
#include "common/png.hpp"
#include "shared/not_written.hpp"

#include <mutex>
#include <thread>

namespace steps {

/// The right to use the GPU's queues. Take it as you would a std::mutex, as with std::scoped_lock.
class QueueLock {
public:
    explicit QueueLock(const Gpu& gpu) : gpu_{gpu} {}
    void lock();
    void unlock();

private:
    const Gpu& gpu_;
    std::mutex mutex_;
    std::thread::id mainThread_ = std::this_thread::get_id();
};

/// It lives longer than your stream does.
struct Order {
    /// New, with one level and one layer, four bytes a pixel, and both transfer usages.
    std::span<const Image> images;
    /// The pixels for the image of that index, in its size. It is slow, and may throw.
    std::function<Picture(std::size_t)> load;
    /// In bytes. No picture takes more than half of it.
    vk::DeviceSize stagingLimit = 0;
    QueueLock& queues;
};

/// The indices of the images that have arrived since the last call. It is called outside rendering.
using Collect = std::function<std::vector<std::size_t>(const Frame&)>;

Collect startStream(const Gpu& gpu, const Order& order);

} // namespace steps
