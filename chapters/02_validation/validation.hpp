#pragma once

#include "01_instance/instance.hpp"
#include "02_validation/messages.hpp"
#include "common/options.hpp"

#include <memory>
#include <string>
#include <vector>

namespace steps {

struct ValidationSettings {
    Validation mode = Validation::on;
    /// Also warns of what is allowed but unwise.
    bool bestPractices = false;
    /// Lets shaders print, as chapter 35 shows.
    bool shaderPrintf = false;
    MessageFilter filter;
    std::string logFile;
};

// [begin validated-instance]
/// Members are destroyed from the last to the first, so the log outlives the instance, and receives the
/// messages about its destruction.
struct ValidatedInstance {
    std::unique_ptr<MessageLog> log;
    vk::raii::Context context;
    vk::raii::Instance handle{nullptr};
    vk::raii::DebugUtilsMessengerEXT messenger{nullptr};
    /// False where validation is off, or the layer is not installed.
    bool validating = false;
};
// [end validated-instance]

/// The checks that the layer leaves off unless it is asked.
std::vector<vk::ValidationFeatureEnableEXT> chooseExtraChecks(const ValidationSettings& settings);

ValidatedInstance createValidatedInstance(InstanceRequest request, const ValidationSettings& settings,
                                          Findings& findings);

// [begin name-object]
/// Gives an object the name that messages and debuggers will call it by, as in nameObject(device, *image,
/// "sky").
template <typename Handle>
void nameObject(const vk::raii::Device& device, Handle handle, const char* name) {
    device.setDebugUtilsObjectNameEXT({
        .objectType = Handle::objectType,
        .objectHandle = reinterpret_cast<std::uint64_t>(static_cast<typename Handle::CType>(handle)),
        .pObjectName = name,
    });
}
// [end name-object]

} // namespace steps
