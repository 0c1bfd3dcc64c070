#include "slow_frame.hpp"

#include <utility>

namespace steps {

void makeOneFrameSlow(const Gpu& gpu) {
    const auto& table = *gpu.device.getDispatcher();
    PFN_vkWaitForFences& entry = const_cast<std::remove_cvref_t<decltype(table)>&>(table).vkWaitForFences;
    static PFN_vkWaitForFences original = nullptr;
    static int waits = 0;
    original = std::exchange(entry, [](VkDevice device, std::uint32_t count, const VkFence* fences,
                                       VkBool32 all, std::uint64_t timeout) {
        constexpr std::uint64_t minute = 60'000'000'000;
        return ++waits == 3 && timeout < minute ? VK_TIMEOUT : original(device, count, fences, all, timeout);
    });
}

} // namespace steps
