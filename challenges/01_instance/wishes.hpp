#pragma once

#include "01_instance/instance.hpp"

namespace steps {

struct ExtensionWish {
    const char* name = nullptr;
    /// Whether the program cannot run without it.
    bool required = false;
    /// The other extensions that it depends on. Each of them has a wish of its own.
    std::vector<const char*> needs;
};

struct Wishes {
    /// All of these are optional.
    std::vector<const char*> layers;
    std::vector<ExtensionWish> extensions;
};

/// What an instance with these layers could enable, in any order. The layers have to be installed.
std::vector<vk::ExtensionProperties> offeredExtensions(const vk::raii::Context& context,
                                                       std::span<const char* const> layers);

/// A request with the layers and extensions that can be had. Throws Unsupported where a required one cannot.
InstanceRequest grantWishes(const vk::raii::Context& context, const Wishes& wishes);

} // namespace steps
