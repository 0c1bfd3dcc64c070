#pragma once

#include "05_device/gpu.hpp"

namespace steps {

/// The trace does not say which thread made a call. While this lives, each wait of this thread is marked
/// there.
class WaitWatch {
public:
    /// Once, before any other thread has started.
    static void install(const Gpu& gpu);

    explicit WaitWatch(const Gpu& gpu);
    ~WaitWatch();
    WaitWatch(const WaitWatch&) = delete;
    WaitWatch& operator=(const WaitWatch&) = delete;
};

} // namespace steps
