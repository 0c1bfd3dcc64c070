// What each version and device extension needs and brings. The build makes the tables from the registry.
// A condition is written as it is there: names, with + for "and", a comma for "or", and parentheses.
#pragma once

#include <span>

namespace steps::simulator {

struct DeviceExtension {
    const char* name;
    const char* needs;
    /// A version, another extension, or empty.
    const char* promotedTo;
};

/// A GPU that has `provider` and meets `condition` must have one of `features`.
struct RequiredFeature {
    const char* provider;
    const char* condition;
    const char* structure;
    const char* features;
};

/// A struct for the chain of a GPU's features or properties, which a GPU knows if it has one of `providers`.
struct QueryStruct {
    const char* name;
    const char* providers;
};

std::span<const DeviceExtension> deviceExtensions();
/// Empty with an early registry, which does not list them.
std::span<const RequiredFeature> requiredFeatures();
std::span<const QueryStruct> queryStructs();

} // namespace steps::simulator
