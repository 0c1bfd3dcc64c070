#pragma once

#include <cstddef>
#include <mutex>
#include <span>
#include <vector>

namespace steps::simulator {

/// A CPU's cache over memory that is not coherent. The program gets this copy, and the GPU has the memory.
class Cache {
public:
    Cache(std::span<std::byte> memory, std::size_t atomSize);

    [[nodiscard]] std::byte* bytes() const { return cached_.data(); }
    [[nodiscard]] std::size_t size() const { return cached_.size(); }

    /// Writes back the atoms that the program has changed. The specification forbids flushing the others.
    void flush(std::size_t begin, std::size_t end);
    void invalidate(std::size_t begin, std::size_t end);
    /// Call it whenever the program learns that work has finished.
    void noticeGpuWrites();

    [[nodiscard]] bool hasUnflushed(std::size_t begin, std::size_t end);
    [[nodiscard]] bool wasEverFlushed();

private:
    std::mutex mutex_;
    std::span<std::byte> memory_;
    std::size_t atomSize_;
    std::vector<std::byte> storage_;
    std::span<std::byte> cached_;
    /// The cache as we left it, and the memory as we last saw it. A difference shows who has written since.
    std::vector<std::byte> left_;
    std::vector<std::byte> seen_;
    bool everFlushed_ = false;
};

} // namespace steps::simulator
