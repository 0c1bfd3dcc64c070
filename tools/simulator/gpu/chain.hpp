#pragma once

#include "catalog.hpp"
#include "profile/limits.hpp"
#include "profile/profile.hpp"

namespace steps::simulator {

/// Calls `visit(type, address)` for each struct of a pNext chain that the catalog knows. Features and limits
/// have the same names in an extension's struct as in a version's, so one rule by name serves them all.
template <typename Visit>
void forEachInChain(const void* chain, const Visit& visit) {
    for (auto* link = static_cast<VkBaseOutStructure*>(const_cast<void*>(chain)); link != nullptr;
         link = link->pNext) {
        if (const Type* type = findType(Kind::structure, link->sType)) {
            visit(*type, reinterpret_cast<char*>(link));
        }
    }
}

/// Whether a struct in the chain turns on a feature of this name.
inline bool hasFeature(const VkDeviceCreateInfo& info, std::string_view name) {
    bool found = false;
    forEachInChain(info.pNext, [&](const Type& type, const char* address) {
        const Field* field = findField(type, name);
        found = found ||
                (field != nullptr && *reinterpret_cast<const VkBool32*>(address + field->offset) != VK_FALSE);
    });
    return found;
}

/// Calls `visit(holder, name, value)` for each feature in a plain struct and in a chain.
template <typename Visit>
void forEachFeature(const VkPhysicalDeviceFeatures* plain, const void* chain, const Visit& visit) {
    static const Type& plainType = *findType("VkPhysicalDeviceFeatures");
    const auto within = [&](const Type& type, char* address) {
        for (const Field& field : std::span{type.fields, type.count}) {
            if (field.type->kind == Kind::boolean) {
                visit(type, field.name, *reinterpret_cast<VkBool32*>(address + field.offset));
            }
        }
    };
    if (plain != nullptr) {
        within(plainType, reinterpret_cast<char*>(const_cast<VkPhysicalDeviceFeatures*>(plain)));
    }
    forEachInChain(chain, [&](const Type& type, char* address) {
        if (type.tag == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2) {
            within(plainType, address + offsetof(VkPhysicalDeviceFeatures2, features));
        } else if (std::string_view{type.name}.find("Features") != std::string_view::npos) {
            within(type, address);
        }
    });
}

/// Calls `visit(field, index, value)` for each number that the profile gives to a member of this struct.
template <typename Visit>
void forEachLimit(const GpuProfile& gpu, const Type& holder, const Visit& visit) {
    for (const Field& field : std::span{holder.fields, holder.count}) {
        const auto limit = gpu.limits.find(limitNameOf(holder.name, field.name));
        if (limit != gpu.limits.end() && field.type->kind != Kind::structure &&
            limit->second.size() * field.type->size == field.size) {
            for (std::size_t index = 0; index < limit->second.size(); ++index) {
                visit(field, index, limit->second[index]);
            }
        }
    }
}

} // namespace steps::simulator
