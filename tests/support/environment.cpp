#include "support/environment.hpp"

#include "common/environment.hpp"
#include "common/error.hpp"
#include "found.hpp"
#include "support/catch.hpp"

#include <sstream>

extern "C" char** environ;

namespace steps::test {
namespace {

void change(const Environment& changes) {
    for (const auto& [name, value] : changes) {
        setEnvironment(name.c_str(), value);
    }
}

Environment withoutInheritedSettings() {
    Environment changes{{"DISPLAY", ""}, {"WAYLAND_DISPLAY", ""}, {"WAYLAND_SOCKET", ""}};
    for (char** entry = environ; *entry != nullptr; ++entry) {
        const std::string_view text{*entry};
        if (text.starts_with("VK_") || text.starts_with("VKSTEPS_") || text.starts_with("MESA_VK_")) {
            changes[std::string{text.substr(0, text.find('='))}] = "";
        }
    }
    return changes;
}

Environment withDriverManifest(std::string_view manifest) {
    return {{"VK_DRIVER_FILES", std::string{manifest}}};
}

Environment withDriver(const std::string& name) {
    if (name == "default") {
        return {};
    }
    if (name != "lavapipe" && name != "swiftshader") {
        throw Error{"STEPS_TEST_DRIVER is \"" + name + "\". Set it to lavapipe, swiftshader or default.",
                    exitUsage};
    }
    const std::string_view manifest = name == "lavapipe" ? found::lavapipe : found::swiftShader;
    if (manifest.empty()) {
        throw Unsupported{name + " was not found. Install it, then configure the build again."};
    }
    return withDriverManifest(manifest);
}

Environment withValidationFrom(std::string_view folder) {
    const std::string simulator = (buildFolder() / "layers").string();
    return {{"VK_LAYER_PATH", folder.empty() ? simulator : std::string{folder} + listSeparator + simulator}};
}

} // namespace

std::filesystem::path sourceFolder() {
    return found::sourceFolder;
}

std::filesystem::path buildFolder() {
    return found::buildFolder;
}

std::filesystem::path programFile(const std::string& name) {
    const std::filesystem::path own = getEnvironment("STEPS_PROGRAM");
    return own.filename() == name ? own : buildFolder() / "bin" / name;
}

std::string driverName() {
    if (std::string chosen = getEnvironment("STEPS_TEST_DRIVER"); !chosen.empty()) {
        return chosen;
    }
    if (!found::lavapipe.empty()) {
        return "lavapipe";
    }
    return found::swiftShader.empty() ? "default" : "swiftshader";
}

void enterTestEnvironment() {
    change(withoutInheritedSettings());
    change(withDriver(driverName()));
    change(withValidationFrom(found::currentValidation.empty() ? found::systemValidation
                                                               : found::currentValidation));
    // Mesa's device-selection layer loads by itself, and looks for a display.
    setEnvironment("NODEVICE_SELECT", "1");
    // Lavapipe's drawing threads can crash a correct program: see docs/testing.md.
    setEnvironment("LP_NUM_THREADS", "0");
}

Environment withSystemValidation() {
    if (found::systemValidation.empty()) {
        skipTest("the system has no validation layer. On Debian, install vulkan-validationlayers.");
    }
    return withValidationFrom(found::systemValidation);
}

Environment withoutValidation() {
    return withValidationFrom({});
}

Environment withoutDriver() {
    return withDriverManifest((buildFolder() / "no_such_driver.json").string());
}

std::filesystem::path validationFolder(const Environment& changes) {
    const auto changed = changes.find("VK_LAYER_PATH");
    std::istringstream folders{changed != changes.end() ? changed->second : getEnvironment("VK_LAYER_PATH")};
    for (std::string folder; std::getline(folders, folder, listSeparator);) {
        if (std::filesystem::exists(folder + "/VkLayer_khronos_validation.json")) {
            return folder;
        }
    }
    return {};
}

Environment merged(Environment earlier, const Environment& later) {
    for (const auto& [name, value] : later) {
        earlier[name] = value;
    }
    return earlier;
}

ScopedEnvironment::ScopedEnvironment(const Environment& changes) {
    for (const auto& [name, value] : changes) {
        before_[name] = getEnvironment(name.c_str());
    }
    change(changes);
}

ScopedEnvironment::~ScopedEnvironment() {
    change(before_);
}

} // namespace steps::test
