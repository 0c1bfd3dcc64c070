// Inside, the layer is a small stack of layers of its own. Each stage simulates one thing, hooks the
// functions that it needs, and passes calls to the stage below. A stage that is switched off costs nothing.
#pragma once

#include "catalog.hpp"

#include <array>
#include <vector>

namespace steps::simulator {

/// From the program down to the driver.
enum class Stage {
    recorded,
    trace,
    presentSemaphores,
    uses,
    state,
    heaps,
    progress,
    capture,
    faults,
    properties,
    features,
    portability,
    formats,
    pools,
    granularity,
    coherence,
    memoryTypes,
    objects,
    poison,
    inspector,
    surface,
    swapchain,
    families,
    scheduler,
    timestamps,
    shaders,
    sharedQueue,
    decoy,
    count,
};

struct Hook {
    const char* name;
    PFN_vkVoidFunction function;
};
using Hooks = std::vector<Hook>;

/// Where two hook the same function, the later one counts.
Hooks joined(Hooks earlier, const Hooks& later);

/// Checks that `function` has the signature of the Vulkan function `name`.
#define STEPS_HOOK(name, function)                                                                           \
    Hook {                                                                                                   \
        #name, reinterpret_cast<PFN_vkVoidFunction>(PFN_##name{function})                                    \
    }

/// Each is empty where the settings leave that stage off.
Hooks recordedHooks();
Hooks traceHooks();
Hooks presentSemaphoreHooks();
Hooks useHooks();
Hooks stateHooks();
Hooks heapHooks();
Hooks progressHooks();
Hooks captureHooks();
Hooks faultHooks();
Hooks propertyHooks();
Hooks featureHooks();
Hooks portabilityHooks();
Hooks formatHooks();
Hooks poolHooks();
Hooks granularityHooks();
Hooks coherenceHooks();
Hooks memoryTypeHooks();
Hooks objectHooks();
Hooks poisonHooks();
Hooks inspectorHooks();
Hooks surfaceHooks();
Hooks swapchainHooks();
Hooks familyHooks();
Hooks schedulerHooks();
Hooks timestampHooks();
Hooks shaderHooks();
Hooks sharedQueueHooks();
Hooks decoyHooks();

PFN_vkVoidFunction readSlot(const Dispatch& table, std::size_t slot);
void writeSlot(Dispatch& table, std::size_t slot, PFN_vkVoidFunction function);

/// The functions of one instance or device, as each stage sees them.
class Stack {
public:
    void build(const Dispatch& bottom);

    [[nodiscard]] const Dispatch& top() const { return tables_.front(); }
    [[nodiscard]] const Dispatch& below(Stage stage) const {
        return tables_[static_cast<std::size_t>(stage) + 1];
    }
    /// For the layer's own work, which takes its turn on the simulated queues but is never traced or failed.
    [[nodiscard]] const Dispatch& own() const { return below(Stage::swapchain); }
    [[nodiscard]] const Dispatch& driver() const { return tables_.back(); }

private:
    std::array<Dispatch, static_cast<std::size_t>(Stage::count) + 1> tables_{};
};

} // namespace steps::simulator
