#include "stages.hpp"

#include <cstring>

namespace steps::simulator {
namespace {

/// In the order of Stage.
constexpr std::array hooksOfStage{
    recordedHooks,   traceHooks,     presentSemaphoreHooks, useHooks,
    stateHooks,      heapHooks,      progressHooks,         captureHooks,
    faultHooks,      propertyHooks,  featureHooks,          portabilityHooks,
    formatHooks,     poolHooks,      granularityHooks,      coherenceHooks,
    memoryTypeHooks, objectHooks,    poisonHooks,           inspectorHooks,
    surfaceHooks,    swapchainHooks, familyHooks,           schedulerHooks,
    timestampHooks,  shaderHooks,    sharedQueueHooks,      decoyHooks,
};
static_assert(hooksOfStage.size() == static_cast<std::size_t>(Stage::count));

/// A hook serves all the names of its function, and never makes a missing function appear.
Dispatch withHooks(Dispatch table, const Hooks& hooks) {
    Dispatch hooked{};
    for (const Hook& hook : hooks) {
        writeSlot(hooked, findFunction(hook.name)->canonicalSlot, hook.function);
    }
    for (const Function& function : catalogFunctions()) {
        const PFN_vkVoidFunction hook = readSlot(hooked, function.canonicalSlot);
        if (hook != nullptr && readSlot(table, function.slot) != nullptr) {
            writeSlot(table, function.slot, hook);
        }
    }
    return table;
}

} // namespace

Hooks joined(Hooks earlier, const Hooks& later) {
    earlier.insert(earlier.end(), later.begin(), later.end());
    return earlier;
}

PFN_vkVoidFunction readSlot(const Dispatch& table, std::size_t slot) {
    PFN_vkVoidFunction function = nullptr;
    std::memcpy(&function, reinterpret_cast<const char*>(&table) + slot, sizeof function);
    return function;
}

void writeSlot(Dispatch& table, std::size_t slot, PFN_vkVoidFunction function) {
    std::memcpy(reinterpret_cast<char*>(&table) + slot, &function, sizeof function);
}

void Stack::build(const Dispatch& bottom) {
    // Hooks call a function by whichever name their headers have, though the device may have only another.
    tables_.back() = bottom;
    for (const Function& function : catalogFunctions()) {
        if (readSlot(tables_.back(), function.canonicalSlot) == nullptr) {
            writeSlot(tables_.back(), function.canonicalSlot, readSlot(bottom, function.slot));
        }
    }
    for (const Function& function : catalogFunctions()) {
        if (readSlot(tables_.back(), function.slot) == nullptr) {
            writeSlot(tables_.back(), function.slot, readSlot(tables_.back(), function.canonicalSlot));
        }
    }
    for (std::size_t stage = hooksOfStage.size(); stage-- > 0;) {
        tables_[stage] = withHooks(tables_[stage + 1], hooksOfStage[stage]());
    }
    // The program must not be offered those added names.
    for (const Function& function : catalogFunctions()) {
        if (readSlot(bottom, function.slot) == nullptr) {
            writeSlot(tables_.front(), function.slot, nullptr);
        }
    }
}

} // namespace steps::simulator
