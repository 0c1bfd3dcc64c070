#include "01_instance/instance.hpp"
#include "common/layers.hpp"
#include "common/program.hpp"

#include <fmt/format.h>

using namespace steps;

namespace {

// [begin choose-layers]
std::vector<const char*> chooseLayers(const vk::raii::Context& context, Validation validation) {
    if (validation == Validation::off) {
        return {};
    }
    if (hasLayer(context.enumerateInstanceLayerProperties(), validationLayerName)) {
        return {validationLayerName};
    }
    reportMissingValidation(validation);
    return {};
}
// [end choose-layers]

// [begin print-loader]
void printLoader(const vk::raii::Context& context) {
    fmt::print("Loader: Vulkan {}\n", versionText(context.enumerateInstanceVersion()));

    fmt::print("\nLayers:\n");
    for (const vk::LayerProperties& layer : context.enumerateInstanceLayerProperties()) {
        fmt::print("  {}: {}\n", layer.layerName.data(), layer.description.data());
    }

    fmt::print("\nInstance extensions:\n");
    for (const vk::ExtensionProperties& extension : context.enumerateInstanceExtensionProperties()) {
        fmt::print("  {}\n", extension.extensionName.data());
    }
}
// [end print-loader]

void run(const Options& options, Findings& findings) {
    // Prints what the validation layer finds, until chapter 02 shows how to listen to it.
    const LayerReport report{options.validation, findings};

    // [begin run]
    // C++ destroys these in reverse order, which is the order that Vulkan needs.
    const vk::raii::Context context;
    const InstanceRequest request{
        .applicationName = options.programName,
        .layers = chooseLayers(context, options.validation),
    };
    const vk::raii::Instance instance = createInstance(context, request);
    const std::vector<vk::raii::PhysicalDevice> gpus = listGpus(instance);

    printLoader(context);
    fmt::print("\nGPUs:\n");
    for (const vk::raii::PhysicalDevice& gpu : gpus) {
        const vk::PhysicalDeviceProperties properties = gpu.getProperties();
        fmt::print("  {}: Vulkan {}\n", properties.deviceName.data(), versionText(properties.apiVersion));
    }
    // [end run]
}

} // namespace

// [begin main]
int main(int argc, char** argv) {
    const Program program{.summary = "Lists what this machine's Vulkan offers.", .output = Output::text};
    return program.run(argc, argv, run);
}
// [end main]
