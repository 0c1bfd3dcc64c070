// Sets up layers from outside, through the loader's environment variables, so that chapters need not.
#pragma once

#include "common/files.hpp"
#include "common/options.hpp"
#include "common/program.hpp"
#include "common/validation_log.hpp"

#include <optional>
#include <vector>

namespace steps {

/// Call it before the first Vulkan call. The simulator supplies the headless surface and captures frames.
void prepareLayers(Validation validation, bool withSimulator);

/// The instance extensions on offer. Unlike enumerateInstanceExtensionProperties(), this includes those of
/// the layers that prepareLayers() has switched on, which may stand in for the display.
std::vector<vk::ExtensionProperties> offeredInstanceExtensions(const vk::raii::Context& context);

/// Says that the validation layer is not installed: with a notice, or under strict by throwing an Error.
void reportMissingValidation(Validation validation);

/// Under --validation strict, counts findings for a program that has no debug messenger: the layer writes to
/// a file, which the destructor prints. Declare it before the instance.
class LayerReport {
public:
    LayerReport(Validation validation, Findings& findings);
    ~LayerReport();
    LayerReport(const LayerReport&) = delete;
    LayerReport& operator=(const LayerReport&) = delete;

private:
    Findings& findings_;
    std::optional<TemporaryFolder> folder_;
};

} // namespace steps
