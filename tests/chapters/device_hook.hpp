// Lets a test see a device's calls as they are made, or answer them itself.
#pragma once

#include "common/vulkan.hpp"

#include <functional>
#include <type_traits>
#include <utility>

namespace steps::test {

using DeviceTable = std::remove_cvref_t<decltype(*std::declval<vk::raii::Device>().getDispatcher())>;

template <auto Entry>
class DeviceHook;

/// Replaces one entry of the table that Vulkan-Hpp calls through, for as long as it lives. The replacement is
/// given the real function, and then the call's arguments.
template <typename Result, typename... Arguments, Result (VKAPI_PTR* DeviceTable::*Entry)(Arguments...)>
class DeviceHook<Entry> {
public:
    using Real = Result(VKAPI_PTR*)(Arguments...);
    using Replacement = std::function<Result(Real, Arguments...)>;

    DeviceHook(const vk::raii::Device& device, Replacement replacement)
        : entry_{const_cast<DeviceTable*>(device.getDispatcher())->*Entry}, real_{entry_},
          replacement_{std::move(replacement)} {
        active() = this;
        entry_ = [](Arguments... arguments) { return active()->replacement_(active()->real_, arguments...); };
    }
    ~DeviceHook() {
        entry_ = real_;
        active() = nullptr;
    }
    DeviceHook(const DeviceHook&) = delete;
    DeviceHook& operator=(const DeviceHook&) = delete;

private:
    static DeviceHook*& active() {
        static DeviceHook* hook = nullptr;
        return hook;
    }

    Real& entry_;
    Real real_;
    Replacement replacement_;
};

} // namespace steps::test
