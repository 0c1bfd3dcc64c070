#pragma once

#include "catalog.hpp"

#include <vulkan/vk_layer.h>

#include <cstdint>
#include <cstring>
#include <list>
#include <vector>

namespace steps::simulator {

/// A pNext chain whose structs may be changed, as the program's own may not.
class ChainCopy {
public:
    explicit ChainCopy(const void* chain) {
        const void** next = &head_;
        for (const auto* link = static_cast<const VkBaseInStructure*>(chain); link != nullptr;
             link = link->pNext) {
            const Type* type = findType(Kind::structure, link->sType);
            const bool isTheLoaders = link->sType == VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO;
            if (type == nullptr && !isTheLoaders) {
                // Its size is not known, so it stays where it is, and all that follows it.
                *next = link;
                return;
            }
            const std::size_t size = isTheLoaders ? sizeof(VkLayerDeviceCreateInfo) : type->size;
            void* copy = std::memcpy(structs_.emplace_back((size / sizeof(Unit)) + 1).data(), link, size);
            *next = copy;
            next = reinterpret_cast<const void**>(&static_cast<VkBaseInStructure*>(copy)->pNext);
        }
    }
    ChainCopy(const ChainCopy&) = delete;
    ChainCopy& operator=(const ChainCopy&) = delete;
    ~ChainCopy() = default;

    [[nodiscard]] const void* head() const { return head_; }

    /// Null where the chain has none that may be changed.
    template <typename T>
    T* find(VkStructureType type) {
        for (std::vector<Unit>& copy : structs_) {
            if (reinterpret_cast<VkBaseInStructure*>(copy.data())->sType == type) {
                return reinterpret_cast<T*>(copy.data());
            }
        }
        return nullptr;
    }

    template <typename T>
    T& findOrAdd(VkStructureType type) {
        if (T* found = find<T>(type)) {
            return *found;
        }
        void* room = structs_.emplace_back((sizeof(T) / sizeof(Unit)) + 1).data();
        T* added = new (room) T{.sType = type, .pNext = const_cast<void*>(head_)};
        head_ = added;
        return *added;
    }

private:
    using Unit = std::uint64_t;

    const void* head_ = nullptr;
    std::list<std::vector<Unit>> structs_;
};

} // namespace steps::simulator
