// For tests that call a component directly, from chapter 05 on.
#pragma once

#include "05_device/gpu.hpp"
#include "common/environment.hpp"
#include "support/expect.hpp"
#include "support/observer.hpp"
#include "vulkan_text.hpp"

#include <functional>

namespace steps::test {

/// Gives `body` a headless GPU, checks that validation stayed silent through to the instance's destruction,
/// and returns the calls that were made, in the taught form.
inline Trace withGpu(const std::function<void(const Gpu&, Window&)>& body, const Environment& changes = {},
                     vk::Extent2D size = {.width = 160, .height = 120}) {
    const Observer observer;
    {
        const ScopedEnvironment scope{observer.environment(changes)};
        const Options options{.size = size, .headless = true, .validation = Validation::strict};
        steps::Findings heard{0};
        Window window{options};
        const Gpu gpu{options, heard, &window};
        body(gpu, window);
    }
    expect(observer.findings().silent());
    return observer.trace().inTaughtForm();
}

/// Within `body`: the calls up to now.
inline Trace traceSoFar() {
    return Trace::read(getEnvironment("VKSTEPS_TRACE")).inTaughtForm();
}

/// As withGpu, for a GPU with no window.
inline Trace withGpuAlone(const std::function<void(const Gpu&)>& body, const GpuExtras& extras = {},
                          const Environment& changes = {}) {
    const Observer observer;
    {
        const ScopedEnvironment scope{observer.environment(changes)};
        steps::Findings heard{0};
        body(Gpu{{.validation = Validation::strict}, heard, nullptr, extras});
    }
    expect(observer.findings().silent());
    return observer.trace().inTaughtForm();
}

} // namespace steps::test
