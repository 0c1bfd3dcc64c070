#include "challenge/wishes.hpp"
#include "common/layers.hpp"
#include "common/program.hpp"

#include <fmt/format.h>

#include <algorithm>

using namespace steps;

namespace {

void printWish(std::string_view name, const std::vector<const char*>& granted) {
    fmt::print("  {}: {}\n", name, std::ranges::count(granted, name) > 0 ? "granted" : "left out");
}

void run(const Options& options, Findings& findings) {
    const LayerReport report{options.validation, findings};

    Wishes wishes{
        .layers = {"VK_LAYER_imagined"},
        .extensions =
            {
                {.name = "VK_KHR_surface_protected_capabilities",
                 .needs = {"VK_KHR_get_surface_capabilities2"}},
                {.name = "VK_KHR_get_surface_capabilities2", .needs = {"VK_KHR_surface"}},
                {.name = "VK_KHR_android_surface", .needs = {"VK_KHR_surface"}},
                {.name = "VK_KHR_surface"},
                {.name = "VK_EXT_debug_utils", .required = true},
                {.name = "VK_EXT_validation_features"},
            },
    };
    if (options.validation != Validation::off) {
        wishes.layers.push_back(validationLayerName);
    }

    const vk::raii::Context context;
    InstanceRequest request = grantWishes(context, wishes);
    request.applicationName = options.programName;
    const vk::raii::Instance instance = createInstance(context, request);

    fmt::print("Layers:\n");
    for (const char* layer : wishes.layers) {
        printWish(layer, request.layers);
    }
    fmt::print("Extensions:\n");
    for (const ExtensionWish& wish : wishes.extensions) {
        printWish(wish.name, request.extensions);
    }
}

} // namespace

int main(int argc, char** argv) {
    const Program program{.summary = "Creates an instance with as much of a wish list as it can.",
                          .output = Output::text};
    return program.run(argc, argv, run);
}
