#include "layers/layers.hpp"

#include "common/environment.hpp"
#include "common/error.hpp"
#include "common/files.hpp"
#include "common/validation_log.hpp"

#include <cstdlib>

#ifndef _WIN32
extern "C" char** environ;
#endif

namespace steps {
namespace {

namespace fs = std::filesystem;

std::string manifestOfDriver(const std::string& name) {
    if (name != "lavapipe" && name != "swiftshader") {
        throw Error{"STEPS_TEST_DRIVER is \"" + name + "\". Set it to lavapipe, swiftshader or default.",
                    exitUsage};
    }
    const std::string_view manifest = name == "lavapipe" ? found::lavapipe : found::swiftShader;
    if (manifest.empty()) {
        throw Unsupported{name + " was not found. Install it, then configure the build again."};
    }
    return std::string{manifest};
}

/// Old layers know only `enables`, and new ones warn about it. A manifest that lists settings tells which it
/// is.
std::string synchronizationSettings(const fs::path& layerFolder) {
    const std::string manifest = readFile(layerFolder / "VkLayer_khronos_validation.json");
    if (manifest.find("\"enables\"") != std::string::npos &&
        manifest.find("\"validate_sync\"") == std::string::npos) {
        return "khronos_validation.enables = VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT\n";
    }
    return "khronos_validation.validate_sync = true\n"
           "khronos_validation.syncval_shader_accesses_heuristic = true\n";
}

} // namespace

std::string driverName() {
    if (std::string chosen = getEnvironment("STEPS_TEST_DRIVER"); !chosen.empty()) {
        return chosen;
    }
    return !found::lavapipe.empty() ? "lavapipe" : found::swiftShader.empty() ? "default" : "swiftshader";
}

Environment referenceEnvironment(const std::string& driver) {
    Environment changes = withValidationFrom(found::validation);
    changes.insert({{"VK_DRIVER_FILES", driver == "default" ? "" : manifestOfDriver(driver)},
                    // Mesa's device-selection layer loads by itself, and looks for a display.
                    {"NODEVICE_SELECT", "1"},
                    // Lavapipe's drawing threads can crash a correct program: see docs/testing.md.
                    {"LP_NUM_THREADS", "0"}});
    for (char** entry = environ; *entry != nullptr; ++entry) {
        const std::string_view text{*entry};
        for (const char* start : {"VK_", "VKSTEPS_", "MESA_VK_", "DISPLAY=", "WAYLAND_"}) {
            if (text.starts_with(start)) {
                changes.emplace(text.substr(0, text.find('=')), "");
            }
        }
    }
    return changes;
}

Environment withValidationFrom(std::string_view folder) {
    const std::string simulator = std::string{found::buildFolder} + "/layers";
    return {{"VK_LAYER_PATH", folder.empty() ? simulator : std::string{folder} + listSeparator + simulator}};
}

Environment underLayers(const fs::path& validation, const fs::path& scratch) {
    // Mesa's device-selection layer would reorder the simulated GPUs.
    Environment changes{{"VK_INSTANCE_LAYERS", simulatorLayerName},
                        {"VKSTEPS_REPORT", (scratch / "report").string()},
                        {"NODEVICE_SELECT", "1"}};
    if (!validation.empty()) {
        const fs::path settings = scratch / "vk_layer_settings.txt";
        writeFile(settings,
                  synchronizationSettings(validation) + validationLogSettings(scratch / "validation"));
        changes["VK_LAYER_SETTINGS_PATH"] = settings.string();
        changes["VK_INSTANCE_LAYERS"].insert(0, std::string{validationLayerName} + listSeparator);
    }
    return changes;
}

std::vector<fs::path> filesOfLayers() {
    const fs::path build = found::buildFolder;
    return {build / "layers", build / "validation",
            fs::path{found::sourceFolder} / "tools/simulator/profiles"};
}

} // namespace steps
