// The addresses through which a program sees mapped memory. Each mapping gets new ones, whose pages can be
// closed, so that the layer hears when the CPU touches them. That takes Linux on x86-64.
#pragma once

#include <cstddef>
#include <mutex>
#include <span>

namespace steps::simulator {

constexpr std::size_t hostPageSize = 4096;

/// False on other platforms, and under a debugger, which would stop at each touch.
bool canWatchMemory();
/// For all that follows, and all that a Watcher changes.
std::recursive_mutex& viewsMutex();

/// Zeroed bytes that are always open, and of which views can be made.
class Pages {
public:
    explicit Pages(std::size_t size);
    ~Pages();
    Pages(const Pages&) = delete;
    Pages& operator=(const Pages&) = delete;

    [[nodiscard]] std::span<std::byte> bytes() const { return bytes_; }

private:
    std::span<std::byte> bytes_;
};

/// It is called on the thread that touches a view.
class Watcher {
public:
    /// An instruction has met a closed page. Returns whether to close it again afterwards.
    virtual bool touched(const std::byte* address, bool writes, bool canClose) = 0;
    /// A system call is about to use these bytes, and would fail at a closed page.
    virtual void handedOver(std::span<const std::byte> bytes, bool writes) = 0;

protected:
    ~Watcher() = default;
};

/// The same bytes, which start a page, at an address that has not been in use for long. Null if that fails.
std::byte* openView(std::span<std::byte> pages, Watcher& watcher);
/// To touch it from now on is a finding.
void retireView(std::byte* view);
void setClosed(std::span<std::byte> pages, bool closed);

/// For any bytes at all that are given to a system call.
void beforeSystemCall(const void* bytes, std::size_t size, bool writes);

} // namespace steps::simulator
