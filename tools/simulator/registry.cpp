#include "registry.hpp"

namespace steps::simulator {
namespace {

using Forget = void (*)(const void*);

std::mutex forgettersMutex;

std::vector<Forget>& forgetters() {
    static std::vector<Forget>& all = *new std::vector<Forget>;
    return all;
}

} // namespace

void addToForgetOwner(Forget forget) {
    const std::lock_guard lock{forgettersMutex};
    forgetters().push_back(forget);
}

void forgetOwner(const void* owner) {
    std::unique_lock lock{forgettersMutex};
    const std::vector<Forget> all = forgetters();
    lock.unlock();
    for (const Forget forget : all) {
        forget(owner);
    }
}

} // namespace steps::simulator
