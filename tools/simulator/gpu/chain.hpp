#pragma once

#include "catalog.hpp"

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

} // namespace steps::simulator
