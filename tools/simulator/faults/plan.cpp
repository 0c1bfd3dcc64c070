#include "faults/plan.hpp"

#include "common/error.hpp"
#include "formats/text.hpp"
#include "helpers.hpp"
#include "report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace steps::simulator {
namespace {

struct LostDevice {};

std::mutex callsMutex;

std::map<std::size_t, std::uint64_t>& callCounts() {
    static auto& counts = *new std::map<std::size_t, std::uint64_t>;
    return counts;
}

/// An acquire counts as one function, in whichever form it is made.
std::size_t slotOf(const Function& function) {
    return function.canonicalSlot == offsetof(Dispatch, vkAcquireNextImage2KHR)
               ? offsetof(Dispatch, vkAcquireNextImageKHR)
               : function.canonicalSlot;
}

std::vector<std::string> resultsOf(const Function& function) {
    std::vector<std::string> results =
        *function.errors != '\0' ? split(function.errors, ',') : std::vector<std::string>{};
    const std::size_t slot = slotOf(function);
    if (slot == offsetof(Dispatch, vkAcquireNextImageKHR) || slot == offsetof(Dispatch, vkQueuePresentKHR)) {
        results.emplace_back("VK_SUBOPTIMAL_KHR");
    } else if (slot == offsetof(Dispatch, vkCreateSwapchainKHR)) {
        // The specification does not list it, but drivers return it while a window is dragged.
        results.emplace_back("VK_ERROR_OUT_OF_DATE_KHR");
    }
    return results;
}

Fault parseFault(const std::string& text) {
    const auto refusal = [&](const std::string& cause) {
        return Error{
            fmt::format("the fault \"{}\" (VKSTEPS_FAIL, or --fail) cannot be made: {}.", text, cause),
            exitUsage};
    };
    const std::vector<std::string> parts = split(text, ':');
    if (parts.size() != 3) {
        throw refusal(
            "each must be FUNCTION:N:RESULT, as in vkAllocateMemory:3:VK_ERROR_OUT_OF_DEVICE_MEMORY");
    }
    const std::uint64_t call = parseWholeNumber(parts[1]).value_or(0);
    if (call == 0) {
        throw refusal("N must be a whole number, and the first call is 1");
    }
    const Function* function = findFunction(parts[0].c_str());
    if (function == nullptr || *function->errors == '\0') {
        throw refusal(
            "name a Vulkan function that can fail and belongs to no window system, such as vkAllocateMemory");
    }
    const Type& results = *findType("VkResult");
    for (const Name& name : std::span{results.names, results.count}) {
        if (parts[2] == name.text && mayReturn(*function, static_cast<VkResult>(name.value))) {
            return {.function = slotOf(*function), .call = call, .result = static_cast<VkResult>(name.value)};
        }
    }
    throw refusal(fmt::format("the result must be one of: {}", fmt::join(resultsOf(*function), " ")));
}

} // namespace

std::vector<Fault> parseFaults(const std::string& text) {
    std::vector<Fault> faults;
    for (const std::string& item : text.empty() ? std::vector<std::string>{} : split(text, ',')) {
        faults.push_back(parseFault(item));
    }
    return faults;
}

bool mayReturn(const Function& function, VkResult result) {
    return std::ranges::count(resultsOf(function), nameOf(result)) > 0;
}

VkResult plannedResult(std::size_t slot) {
    const std::lock_guard lock{callsMutex};
    const std::uint64_t call = ++callCounts()[slot];
    for (const Fault& fault : settings().faults) {
        if (fault.call == call && fault.function == slot) {
            const char* name = std::ranges::find(catalogFunctions(), slot, &Function::slot)->name;
            note(Note::hint, "SIMULATOR-fault",
                 fmt::format("Call {} of {} was made to return {}.", call, name, nameOf(fault.result)));
            return fault.result;
        }
    }
    return VK_SUCCESS;
}

VkResult plannedResult(std::size_t slot, const void* handle) {
    const VkResult result = plannedResult(slot);
    const Device* device = findDevice(handle);
    if (device == nullptr) {
        return result;
    }
    if (result == VK_ERROR_DEVICE_LOST) {
        // The program may now destroy anything without a wait that works, so the real work has to end here.
        device->calls.own().vkDeviceWaitIdle(device->handle);
        remember<LostDevice>(device, 0);
    }
    const bool staysLost =
        recall<LostDevice>(device, 0) != nullptr &&
        mayReturn(*std::ranges::find(catalogFunctions(), slot, &Function::slot), VK_ERROR_DEVICE_LOST);
    return staysLost ? VK_ERROR_DEVICE_LOST : result;
}

void resetFaults() {
    const std::lock_guard lock{callsMutex};
    callCounts().clear();
}

} // namespace steps::simulator
