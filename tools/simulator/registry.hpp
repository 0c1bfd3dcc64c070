#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

namespace steps::simulator {

/// A handle is a pointer or a 64-bit number, depending on its type and the platform.
template <typename Handle>
std::uint64_t bitsOf(Handle handle) {
    if constexpr (std::is_pointer_v<Handle>) {
        return reinterpret_cast<std::uintptr_t>(handle);
    } else {
        return handle;
    }
}

/// A handle for an object that the layer implements itself.
template <typename Handle>
Handle handleFor(const void* object) {
    if constexpr (std::is_pointer_v<Handle>) {
        return static_cast<Handle>(const_cast<void*>(object));
    } else {
        return bitsOf(object);
    }
}

/// Drops all that any registry still holds for an instance or a device that is gone.
void forgetOwner(const void* owner);
void addToForgetOwner(void (*forget)(const void* owner));

/// Holds a stage's state for each handle of an `owner`, which is an instance or a device. Only the table is
/// locked: Vulkan's own rules keep other threads away from an object while it is changed or destroyed.
template <typename State>
class Registry {
public:
    /// Never destroyed, since a program may still call Vulkan from the destructors of its own globals.
    static Registry& get() {
        static Registry& registry = *new Registry;
        return registry;
    }

    State& add(const void* owner, std::uint64_t handle, std::unique_ptr<State> state) {
        const std::lock_guard lock{mutex_};
        return *(states_[{bitsOf(owner), handle}] = std::move(state));
    }

    State* find(const void* owner, std::uint64_t handle) {
        const std::lock_guard lock{mutex_};
        const auto found = states_.find({bitsOf(owner), handle});
        return found == states_.end() ? nullptr : found->second.get();
    }

    /// For an object that another thread may be destroying.
    std::optional<State> copyOf(const void* owner, std::uint64_t handle) {
        const std::lock_guard lock{mutex_};
        const auto found = states_.find({bitsOf(owner), handle});
        return found == states_.end() ? std::nullopt : std::optional{*found->second};
    }

    /// Visits each of the owner's states with the table locked, and removes those for which `visit` is true.
    template <typename Visit>
    void removeIf(const void* owner, const Visit& visit) {
        const std::lock_guard lock{mutex_};
        auto entry = states_.lower_bound({bitsOf(owner), 0});
        while (entry != states_.end() && entry->first.first == bitsOf(owner)) {
            entry = visit(*entry->second) ? states_.erase(entry) : std::next(entry);
        }
    }

    std::unique_ptr<State> take(const void* owner, std::uint64_t handle) {
        const std::lock_guard lock{mutex_};
        auto node = states_.extract({bitsOf(owner), handle});
        return node ? std::move(node.mapped()) : nullptr;
    }

    /// One of the states that `owner` has left behind, or null once there are no more.
    std::unique_ptr<State> takeAny(const void* owner) {
        const std::lock_guard lock{mutex_};
        const auto found = states_.lower_bound({bitsOf(owner), 0});
        if (found == states_.end() || found->first.first != bitsOf(owner)) {
            return nullptr;
        }
        return std::move(states_.extract(found).mapped());
    }

private:
    Registry() {
        addToForgetOwner([](const void* owner) {
            while (get().takeAny(owner)) {
            }
        });
    }

    std::mutex mutex_;
    std::map<std::pair<std::uint64_t, std::uint64_t>, std::unique_ptr<State>> states_;
};

/// The common case: a plain value for each handle of a device.
template <typename State, typename Handle>
State& remember(const void* owner, Handle handle, State state = {}) {
    return Registry<State>::get().add(owner, bitsOf(handle), std::make_unique<State>(std::move(state)));
}

template <typename State, typename Handle>
State* recall(const void* owner, Handle handle) {
    return Registry<State>::get().find(owner, bitsOf(handle));
}

template <typename State, typename Handle>
std::unique_ptr<State> forget(const void* owner, Handle handle) {
    return Registry<State>::get().take(owner, bitsOf(handle));
}

} // namespace steps::simulator
