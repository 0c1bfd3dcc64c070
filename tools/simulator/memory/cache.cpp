#include "memory/cache.hpp"

#include "resources/poison.hpp"

#include <algorithm>
#include <cstring>
#include <memory>

namespace steps::simulator {
namespace {

/// Enough for any minMemoryMapAlignment.
constexpr std::size_t pageSize = 4096;

bool differ(std::span<const std::byte> one, std::span<const std::byte> other, std::size_t begin,
            std::size_t end) {
    return begin < end && std::memcmp(&one[begin], &other[begin], end - begin) != 0;
}

void copy(std::span<const std::byte> from, std::span<std::byte> to, std::size_t begin, std::size_t end) {
    if (begin < end) {
        std::memcpy(&to[begin], &from[begin], end - begin);
    }
}

} // namespace

Cache::Cache(std::span<std::byte> memory, std::size_t atomSize)
    : memory_{memory}, atomSize_{atomSize}, storage_(memory.size() + pageSize) {
    void* start = storage_.data();
    std::size_t room = storage_.size();
    cached_ = {static_cast<std::byte*>(std::align(pageSize, memory.size(), start, room)), memory.size()};
    fillWithPoison(memory_);
    fillWithPoison(cached_);
    left_.assign(cached_.data(), cached_.data() + size());
    seen_ = left_;
}

void Cache::flush(std::size_t begin, std::size_t end) {
    const std::lock_guard lock{mutex_};
    everFlushed_ = true;
    for (std::size_t atom = begin - begin % atomSize_; atom < std::min(end, size()); atom += atomSize_) {
        const std::size_t atomEnd = std::min(atom + atomSize_, size());
        if (differ(cached_, left_, atom, atomEnd)) {
            for (const std::span<std::byte> target : {memory_, std::span{left_}, std::span{seen_}}) {
                copy(cached_, target, atom, atomEnd);
            }
        }
    }
}

void Cache::invalidate(std::size_t begin, std::size_t end) {
    const std::lock_guard lock{mutex_};
    end = std::min(end, size());
    copy(memory_, seen_, begin, end);
    copy(seen_, left_, begin, end);
    copy(seen_, cached_, begin, end);
}

// A byte that the GPU has changed turns to garbage, not to its old value. With the old value, a program that
// wrote that same value again, as when it resets a counter, would leave no difference for flush() to find.
void Cache::noticeGpuWrites() {
    const std::lock_guard lock{mutex_};
    for (std::size_t page = 0; page < size(); page += pageSize) {
        const std::size_t end = std::min(page + pageSize, size());
        if (!differ(memory_, seen_, page, end)) {
            continue;
        }
        for (std::size_t at = page; at < end; ++at) {
            const std::byte now = memory_.data()[at];
            std::byte& before = seen_.data()[at];
            if (now != before && cached_.data()[at] == left_.data()[at]) {
                const std::byte garbage = before ^ std::byte{0x5A};
                cached_.data()[at] = left_.data()[at] = garbage != now ? garbage : ~before;
            }
            before = now;
        }
    }
}

bool Cache::hasUnflushed(std::size_t begin, std::size_t end) {
    const std::lock_guard lock{mutex_};
    return differ(cached_, left_, begin, std::min(end, size()));
}

bool Cache::wasEverFlushed() {
    const std::lock_guard lock{mutex_};
    return everFlushed_;
}

} // namespace steps::simulator
