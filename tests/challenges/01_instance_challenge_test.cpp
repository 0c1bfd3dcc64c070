#include "challenge/wishes.hpp"
#include "common/error.hpp"
#include "names.hpp"
#include "support/expect.hpp"
#include "support/run.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>

namespace steps::test {
namespace {

constexpr const char* chapter = "01_instance";

constexpr const char* machineText =
    "On a made-up machine, the loader offers the extensions A, B, C and D. The layer red brings R, the layer "
    "green brings G and A, and the layer plain brings none. No other layer is installed.";

/// The extensions of each layer, and under "" the loader's own.
const std::map<std::string, std::vector<std::string>>& machine() {
    static const std::map<std::string, std::vector<std::string>> offers{
        {"", {"A", "B", "C", "D"}}, {"red", {"R"}}, {"green", {"G", "A"}}, {"plain", {}}};
    return offers;
}

vk::raii::Context madeUpLoader() {
    vk::raii::Context context;
    dispatcherOf(context).vkEnumerateInstanceLayerProperties = [](std::uint32_t* count,
                                                                  VkLayerProperties* items) {
        std::vector<vk::LayerProperties> layers;
        for (const auto& [name, extensions] : machine()) {
            if (!name.empty()) {
                std::ranges::copy(name, layers.emplace_back().layerName.begin());
            }
        }
        return enumerateFrom(layers, count, items);
    };
    dispatcherOf(context).vkEnumerateInstanceExtensionProperties = [](const char* layer, std::uint32_t* count,
                                                                      VkExtensionProperties* items) {
        const auto found = machine().find(layer != nullptr ? layer : "");
        return found == machine().end() ? VK_ERROR_LAYER_NOT_PRESENT
                                        : enumerateFrom(extensionsNamed(found->second), count, items);
    };
    return context;
}

std::string textOf(const Wishes& wishes) {
    std::string text = fmt::format("the layers [{}] and the extensions", fmt::join(wishes.layers, ", "));
    for (const ExtensionWish& wish : wishes.extensions) {
        text += fmt::format("\n    {}{}", wish.name, wish.required ? ", required" : "");
        if (!wish.needs.empty()) {
            text += fmt::format(", which needs {}", fmt::join(wish.needs, " and "));
        }
    }
    return text + "\n  in that order";
}

InstanceRequest granted(const Wishes& wishes) {
    try {
        return grantWishes(madeUpLoader(), wishes);
    } catch (const vk::LayerNotPresentError&) {
        require(false,
                "grantWishes asked for the extensions of a layer that is not installed, which fails with "
                "VK_ERROR_LAYER_NOT_PRESENT. The wishes were " +
                    textOf(wishes));
    } catch (const Error& error) {
        if (std::string_view{error.what()}.starts_with("not written yet")) {
            throw;
        }
        require(compared(false, "wishes for " + textOf(wishes),
                         "a request, since all that is required can be had",
                         "the exception " + shown(error.what())));
    }
    return {};
}

Verdict grants(const Names& expected, const Wishes& wishes) {
    return isEqual("the extensions that are granted, of wishes for " + textOf(wishes),
                   namesIn(granted(wishes).extensions), expected);
}

TEST_CASE("the loader's extensions are offered, and those of each layer that is named",
          "[offeredExtensions]") {
    const auto note = readLesson(chapter, "Layers and extensions");
    INFO(machineText);
    const auto offers = [](const Names& expected, const std::vector<const char*>& layers) {
        Names names;
        for (const vk::ExtensionProperties& extension : offeredExtensions(madeUpLoader(), layers)) {
            names.insert(extension.extensionName.data());
        }
        return isEqual("the extensions that are offered with the layers " + shown(layers), names, expected);
    };
    expect(offers({"A", "B", "C", "D"}, {}));
    expect(offers({"A", "B", "C", "D", "R"}, {"red"}));
    expect(offers({"A", "B", "C", "D", "G", "R"}, {"green", "plain", "red"}));
}

TEST_CASE("a layer that is not installed is left out, and the others keep their order", "[grantWishes]") {
    const auto note = readLesson(chapter, "Layers and extensions");
    INFO(machineText);
    const Wishes wishes{.layers = {"red", "blue", "green"}};
    const InstanceRequest request = granted(wishes);
    expect(isEqual("the layers that are granted, of red, blue and green",
                   std::vector<std::string>{request.layers.begin(), request.layers.end()},
                   std::vector<std::string>{"red", "green"}));
    expect(isEqual("the extensions that are granted, where none is wished for", namesIn(request.extensions),
                   Names{}));
}

TEST_CASE("a layer's extension is granted only together with that layer", "[grantWishes]") {
    const auto note = readLesson(chapter, "Layers and extensions");
    INFO(machineText);
    const std::vector<ExtensionWish> extensions{{.name = "X"}, {.name = "B"}, {.name = "R"}, {.name = "G"}};
    expect(grants({"B"}, {.extensions = extensions}));
    expect(grants({"B", "R"}, {.layers = {"blue", "red"}, .extensions = extensions}));
    expect(grants({"B", "G", "R"}, {.layers = {"red", "green"}, .extensions = extensions}));
}

TEST_CASE("an extension is granted only with all that it needs, in whatever order they are listed",
          "[grantWishes]") {
    const auto note = readLesson(chapter, "Layers and extensions");
    INFO(machineText);
    // These hold the same texts as the wishes' names, at other addresses.
    const std::string a = "A";
    const std::string b = "B";
    const std::string c = "C";
    const std::string r = "R";
    Wishes wishes{.extensions = {{.name = "A"},
                                 {.name = "B", .needs = {a.c_str(), r.c_str()}},
                                 {.name = "C", .needs = {b.c_str()}},
                                 {.name = "D", .needs = {c.c_str(), a.c_str()}},
                                 {.name = "R"}}};
    const auto name = [](const ExtensionWish& wish) { return std::string_view{wish.name}; };
    for (bool more = true; more; more = std::ranges::next_permutation(wishes.extensions, {}, name).found) {
        wishes.layers = {"red"};
        require(grants({"A", "B", "C", "D", "R"}, wishes));
        wishes.layers.clear();
        require(grants({"A"}, wishes));
    }
}

TEST_CASE("the required extensions that cannot be had are all named in one exception", "[grantWishes]") {
    const auto note = readLesson(chapter, "When a call fails");
    INFO(machineText);
    expect(grants(
        {"A", "R"},
        {.layers = {"red"},
         .extensions = {{.name = "R", .required = true, .needs = {"A"}}, {.name = "A"}, {.name = "X"}}}));

    const auto refuses = [](const Wishes& wishes, const Names& named) {
        std::string outcome = "no exception";
        bool namesAll = false;
        try {
            static_cast<void>(grantWishes(madeUpLoader(), wishes));
        } catch (const Unsupported& error) {
            outcome = error.what();
            namesAll = std::ranges::all_of(
                named, [&](const std::string& name) { return outcome.find(name) != std::string::npos; });
        } catch (const std::exception& error) {
            outcome = "an exception of another type: " + shown(error.what());
        }
        return compared(namesAll, "wishes for " + textOf(wishes), "an Unsupported that names " + shown(named),
                        outcome);
    };
    expect(refuses(
        {.extensions = {{.name = "X1", .required = true}, {.name = "A"}, {.name = "X2", .required = true}}},
        {"X1", "X2"}));
    expect(
        refuses({.extensions = {{.name = "B", .required = true, .needs = {"X1"}}, {.name = "X1"}}}, {"B"}));
}

TEST_CASE("the program creates a real instance with an extension of the validation layer",
          "[offeredExtensions][grantWishes]") {
    const auto note = readLesson(chapter, "Creating the instance");
    const Run run = runChapter("01_instance_challenge");
    require(run.clean());
    for (const char* line : {"VK_LAYER_imagined: left out", "VK_LAYER_KHRONOS_validation: granted",
                             "VK_EXT_validation_features: granted", "VK_KHR_android_surface: left out"}) {
        expect(hasText("the program's output", run.outcome.out, line));
    }
}

} // namespace
} // namespace steps::test
