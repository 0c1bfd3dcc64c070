#include "challenge/wishes.hpp"

#include "common/error.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

namespace steps {

std::vector<vk::ExtensionProperties> offeredExtensions(const vk::raii::Context& context,
                                                       std::span<const char* const> layers) {
    std::vector<vk::ExtensionProperties> offered = context.enumerateInstanceExtensionProperties();
    for (const std::string layer : layers) {
        const std::vector<vk::ExtensionProperties> brought =
            context.enumerateInstanceExtensionProperties(layer);
        offered.insert(offered.end(), brought.begin(), brought.end());
    }
    return offered;
}

InstanceRequest grantWishes(const vk::raii::Context& context, const Wishes& wishes) {
    InstanceRequest request;
    const std::vector<vk::LayerProperties> installed = context.enumerateInstanceLayerProperties();
    for (const char* layer : wishes.layers) {
        if (hasLayer(installed, layer)) {
            request.layers.push_back(layer);
        }
    }

    const std::vector<vk::ExtensionProperties> offered = offeredExtensions(context, request.layers);
    std::set<std::string_view> granted;
    const auto isGranted = [&](std::string_view name) { return granted.contains(name); };
    // Granting one extension may allow another that is listed before it, so repeat until nothing changes.
    for (bool changed = true; changed;) {
        changed = false;
        for (const ExtensionWish& wish : wishes.extensions) {
            if (!isGranted(wish.name) && hasExtension(offered, wish.name) &&
                std::ranges::all_of(wish.needs, isGranted)) {
                granted.insert(wish.name);
                request.extensions.push_back(wish.name);
                changed = true;
            }
        }
    }

    std::vector<std::string_view> missing;
    for (const ExtensionWish& wish : wishes.extensions) {
        if (wish.required && !isGranted(wish.name)) {
            missing.emplace_back(wish.name);
        }
    }
    if (!missing.empty()) {
        throw Unsupported{
            fmt::format("this machine cannot enable {}. {}", fmt::join(missing, ", "), driverAdvice)};
    }
    return request;
}

} // namespace steps
