// Lets a failed check print Vulkan's extents and flags. Catch2 would show {?} for them.
#pragma once

#include "common/vulkan.hpp"
#include "support/catch.hpp"

template <>
struct Catch::StringMaker<vk::Extent2D> {
    static std::string convert(vk::Extent2D extent) {
        return std::to_string(extent.width) + 'x' + std::to_string(extent.height);
    }
};

template <typename Bits>
struct Catch::StringMaker<vk::Flags<Bits>> {
    static std::string convert(vk::Flags<Bits> flags) { return vk::to_string(flags); }
};
