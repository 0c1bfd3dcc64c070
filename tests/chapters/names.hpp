// Lists of layers and extensions, for the tests of the first chapters.
#pragma once

#include "stand_in.hpp"

#include <algorithm>
#include <set>
#include <span>
#include <string>
#include <vector>

namespace steps::test {

/// Vulkan minds neither the order of names nor a repeated one.
using Names = std::set<std::string>;

inline Names namesIn(std::span<const char* const> list) {
    Names names;
    for (const char* name : list) {
        names.insert(name != nullptr ? name : "(a null pointer)");
    }
    return names;
}

/// From a create info's count and pointer.
inline Names namesIn(std::uint32_t count, const char* const* list) {
    return list == nullptr && count > 0 ? Names{"(a count, but a null pointer)"} : namesIn({list, count});
}

inline std::vector<vk::ExtensionProperties> extensionsNamed(const std::vector<std::string>& names) {
    std::vector<vk::ExtensionProperties> extensions;
    extensions.reserve(names.size());
    for (const std::string& name : names) {
        std::ranges::copy(name, extensions.emplace_back().extensionName.begin());
    }
    return extensions;
}

/// The driver's side of a two-call enumeration.
template <typename Item>
VkResult enumerateFrom(const std::vector<Item>& all, std::uint32_t* count, typename Item::NativeType* items) {
    const auto size = static_cast<std::uint32_t>(all.size());
    *count = items == nullptr ? size : std::min(*count, size);
    if (items != nullptr) {
        std::copy_n(all.begin(), *count, items);
    }
    return *count < size ? VK_INCOMPLETE : VK_SUCCESS;
}

} // namespace steps::test
