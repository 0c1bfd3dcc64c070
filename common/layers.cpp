#include "common/layers.hpp"

#include "common/environment.hpp"
#include "common/error.hpp"
#include "common/log.hpp"

#include <fstream>

namespace steps {
namespace {

bool listHas(const char* variable, const std::string& item) {
    const std::string list = listSeparator + getEnvironment(variable) + listSeparator;
    return list.find(listSeparator + item + listSeparator) != std::string::npos;
}

void appendToList(const char* variable, const std::string& item) {
    if (!listHas(variable, item)) {
        const std::string list = getEnvironment(variable);
        setEnvironment(variable, list.empty() ? item : list + listSeparator + item);
    }
}

bool isInstalled(std::string_view layerName) {
    const vk::raii::Context context;
    return std::ranges::any_of(
        context.enumerateInstanceLayerProperties(),
        [&](const vk::LayerProperties& layer) { return layerName == layer.layerName.data(); });
}

void addSimulatorFolder() {
    // The loader ignores VK_ADD_LAYER_PATH where VK_LAYER_PATH is set.
    if (!getEnvironment("VK_LAYER_PATH").empty()) {
        appendToList("VK_LAYER_PATH", STEPS_LAYER_FOLDER);
        return;
    }
#ifndef _WIN32
    // Loader 1.3.239 stacks layers in the order that it finds them, and looks in added folders first. To keep
    // validation on top, the usual folders are added ahead of ours.
    for (const std::string prefix : {STEPS_TOOLCHAIN, "/usr/local", "/usr"}) {
        const std::string folder = prefix + "/share/vulkan/explicit_layer.d";
        if (std::error_code ignored; std::filesystem::is_directory(folder, ignored)) {
            appendToList("VK_ADD_LAYER_PATH", folder);
        }
    }
#endif
    appendToList("VK_ADD_LAYER_PATH", STEPS_LAYER_FOLDER);
}

void enableSimulator(Validation validation) {
    addSimulatorFolder();
    if (!isInstalled(simulatorLayerName)) {
        throw Error{"--headless, --screenshot and --simulate need the simulator layer, which is not "
                    "in " STEPS_LAYER_FOLDER ". Build the target steps_simulator."};
    }
    // Layers from the environment sit nearer the program than those that it names itself. Validation has to
    // see the program's calls and not the simulator's, so it is named here too, and first.
    if (validation != Validation::off && isInstalled(validationLayerName)) {
        appendToList("VK_INSTANCE_LAYERS", validationLayerName);
    }
    appendToList("VK_INSTANCE_LAYERS", simulatorLayerName);
}

} // namespace

void prepareLayers(Validation validation, bool withSimulator) {
    // Mesa's device-selection layer looks for Wayland, and prints an error where this variable is missing.
    if (getEnvironment("XDG_RUNTIME_DIR").empty() && getEnvironment("DISPLAY").empty()) {
        setEnvironment("NODEVICE_SELECT", "1");
    }
    if (withSimulator) {
        enableSimulator(validation);
    }
}

std::vector<vk::ExtensionProperties> offeredInstanceExtensions(const vk::raii::Context& context) {
    std::vector<vk::ExtensionProperties> extensions = context.enumerateInstanceExtensionProperties();
    for (const vk::LayerProperties& layer : context.enumerateInstanceLayerProperties()) {
        if (const std::string name = layer.layerName.data(); listHas("VK_INSTANCE_LAYERS", name)) {
            const std::vector<vk::ExtensionProperties> more =
                context.enumerateInstanceExtensionProperties(name);
            extensions.insert(extensions.end(), more.begin(), more.end());
        }
    }
    return extensions;
}

void reportMissingValidation(Validation validation) {
    const std::string advice =
        "Install the Vulkan SDK (on Debian and Ubuntu: sudo apt install vulkan-validationlayers).";
    if (validation == Validation::strict) {
        throw Error{"--validation strict needs the validation layer, which is not installed. " + advice};
    }
    logNotice("the validation layer is not installed, so mistakes will go unreported. " + advice);
}

LayerReport::LayerReport(Validation validation, Findings& findings) : findings_{findings} {
    if (validation != Validation::strict) {
        return;
    }
    const std::filesystem::path settings = folder_.emplace().path() / "vk_layer_settings.txt";
    writeFile(settings, validationLogSettings(folder_->path() / "report.txt"));
    setEnvironment("VK_LAYER_SETTINGS_PATH", settings.string());
}

LayerReport::~LayerReport() {
    if (!folder_) {
        return;
    }
    std::ifstream report{folder_->path() / "report.txt"};
    for (const Finding& finding : parseValidationLog({std::istreambuf_iterator<char>{report}, {}})) {
        logLine(finding.text);
        ++findings_;
    }
}

} // namespace steps
