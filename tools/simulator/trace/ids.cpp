#include "trace/ids.hpp"

#include "registry.hpp"

namespace steps::simulator {
namespace {

struct Identity {
    std::uint64_t id = 0;
    std::uint64_t parentId = 0;
};

std::mutex idsMutex;
std::uint64_t lastId = 0;

Identity& identityOf(const Type& type, std::uint64_t handle) {
    Registry<Identity>& all = Registry<Identity>::get();
    Identity* found = all.find(&type, handle);
    return found != nullptr ? *found : all.add(&type, handle, std::make_unique<Identity>());
}

} // namespace

std::uint64_t idOf(const Type& type, std::uint64_t handle) {
    const std::lock_guard lock{idsMutex};
    Identity& identity = identityOf(type, handle);
    if (identity.id == 0) {
        identity.id = ++lastId;
    }
    return identity.id;
}

std::uint64_t newId(const Type& type, std::uint64_t handle) {
    const std::lock_guard lock{idsMutex};
    return identityOf(type, handle).id = ++lastId;
}

std::uint64_t childId(const Type& type, std::uint64_t handle, std::uint64_t parentId) {
    const std::lock_guard lock{idsMutex};
    Identity& identity = identityOf(type, handle);
    if (identity.id == 0 || identity.parentId != parentId) {
        identity = {.id = ++lastId, .parentId = parentId};
    }
    return identity.id;
}

void forgetId(const Type& type, std::uint64_t handle) {
    const std::lock_guard lock{idsMutex};
    Registry<Identity>::get().take(&type, handle);
}

} // namespace steps::simulator
