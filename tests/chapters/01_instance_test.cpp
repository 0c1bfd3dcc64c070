#include "01_instance/instance.hpp"
#include "common/environment.hpp"
#include "common/files.hpp"
#include "common/layers.hpp"
#include "twin.hpp"
#include "vulkan_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace steps::test {
namespace {

constexpr const char* chapter = "01_instance";

vk::ExtensionProperties extensionNamed(std::string_view name) {
    vk::ExtensionProperties extension{};
    std::ranges::copy(name, extension.extensionName.begin());
    return extension;
}

std::vector<std::string> textsOf(const std::vector<const char*>& names) {
    return {names.begin(), names.end()};
}

/// Unpacks a version by the bit positions in the specification.
std::string expectedVersion(std::uint64_t version) {
    return fmt::format("{}.{}.{}", (version >> 22) & 0x7F, (version >> 12) & 0x3FF, version & 0xFFF);
}

/// The message of the exception that creating this instance throws, or "no error".
std::string errorFrom(const vk::raii::Context& context, const InstanceRequest& request) {
    try {
        createInstance(context, request);
    } catch (const std::exception& error) {
        return error.what();
    }
    return "no error";
}

/// The loader knows a driver such as MoltenVK by one line in its manifest. This gives ours that line.
Environment withPortabilityDriver(const TemporaryFolder& folder) {
    const std::filesystem::path original = getEnvironment("VK_DRIVER_FILES");
    if (original.empty()) {
        skipTest("there is no software driver to stand in for MoltenVK. Install lavapipe.");
    }
    std::filesystem::path library = Value::parse(readFile(original))["ICD"]["library_path"].text();
    if (library.has_parent_path()) {
        library = original.parent_path() / library;
    }
    const std::filesystem::path manifest = folder.path() / "portability.json";
    writeFile(manifest, R"({"file_format_version": "1.0.1", "ICD": {"is_portability_driver": true, )"
                        R"("api_version": "1.3.0", "library_path": ")" +
                            library.string() + R"("}})");
    return {{"VK_DRIVER_FILES", manifest.string()}};
}

VKAPI_ATTR VkResult VKAPI_CALL reportVersion12(std::uint32_t* version) {
    *version = VK_MAKE_API_VERSION(0, 1, 2, 198);
    return VK_SUCCESS;
}

TEST_CASE("a version is unpacked into its three numbers") {
    const auto note = readLesson(chapter, "The loader and its version");
    CHECK(versionText(0x004030EF) == "1.3.239");
    CHECK(versionText(0x00400000) == "1.0.0");
    CHECK(versionText(0x1FFFFFFF) == "127.1023.4095");
}

TEST_CASE("a loader that is too old is refused, even one that cannot report its version") {
    const auto note = readLesson(chapter, "The loader and its version");
    // The context calls the loader through a table of function pointers, so we can describe another loader.
    const vk::raii::Context context;
    auto& reportVersion =
        const_cast<PFN_vkEnumerateInstanceVersion&>(context.getDispatcher()->vkEnumerateInstanceVersion);
    reportVersion = reportVersion12;
    CHECK_THAT(errorFrom(context, {}), containsText("1.2.198"));
    reportVersion = nullptr;
    CHECK_THAT(errorFrom(context, {}), containsText("1.0.0"));
}

TEST_CASE("names are compared whole, and by their text") {
    const auto note = readLesson(chapter, "Layers and extensions");
    const std::array extensions{extensionNamed("VK_KHR_surface_protected_capabilities"),
                                extensionNamed("VK_EXT_debug_utils")};
    CHECK(hasExtension(extensions, "VK_EXT_debug_utils"));
    CHECK_FALSE(hasExtension(extensions, "VK_KHR_surface"));
    CHECK_FALSE(hasExtension(extensions, "VK_EXT_debug_utils2"));
    CHECK_FALSE(hasExtension({}, "VK_EXT_debug_utils"));

    std::array<vk::LayerProperties, 2> layers{};
    std::ranges::copy(std::string_view{"VK_LAYER_MESA_overlay"}, layers[1].layerName.begin());
    CHECK(hasLayer(layers, "VK_LAYER_MESA_overlay"));
    CHECK_FALSE(hasLayer(layers, "VK_LAYER_MESA"));
}

TEST_CASE("portability takes the extension and the flag, and only where the loader offers it") {
    const auto note = readLesson(chapter, "Drivers that the loader hides");
    const InstanceRequest wanted{.extensions = {"VK_KHR_surface"}};

    const InstanceRequest widened =
        withPortability(wanted, std::array{extensionNamed("VK_KHR_portability_enumeration")});
    CHECK(textsOf(widened.extensions) ==
          std::vector<std::string>{"VK_KHR_surface", "VK_KHR_portability_enumeration"});
    CHECK(vk::to_string(widened.flags) == "{ EnumeratePortabilityKHR }");

    const InstanceRequest plain = withPortability(wanted, std::array{extensionNamed("VK_KHR_surface")});
    CHECK(textsOf(plain.extensions) == std::vector<std::string>{"VK_KHR_surface"});
    CHECK(plain.flags == vk::InstanceCreateFlags{});
}

TEST_CASE("the program finds a GPU whose driver is like MoltenVK") {
    const auto note = readLesson(chapter, "Drivers that the loader hides");
    const TemporaryFolder folder;
    const Environment mac = withPortabilityDriver(folder);
    const Run run = runChapter(chapter, {}, mac);
    INFO("If no driver is found here, do the request's flags and extensions reach the create info?");
    REQUIRE(run.clean());
    CHECK(runTwin(chapter, {}, mac).clean());

    // An instance that does not ask must find nothing, or the runs above would prove nothing.
    const ScopedEnvironment scope{mac};
    const vk::raii::Context context;
    CHECK_THROWS_AS(context.createInstance({}), vk::IncompatibleDriverError);
}

TEST_CASE("the instance is created for Vulkan 1.3, under the program's name") {
    const auto note = readLesson(chapter, "Creating the instance");
    const Run run = runChapter(chapter);
    REQUIRE(run.clean());
    const Value application = run.trace.first("vkCreateInstance")["applicationInfo"];
    const std::string apiVersion = expectedVersion(application["apiVersion"].integer());
    CHECK(apiVersion == "1.3.0");
    CHECK(application["applicationName"] == chapter);
}

TEST_CASE("the request's extensions and pNext chain reach the loader") {
    const auto note = readLesson(chapter, "Creating the instance");
    // This struct asks the loader to call us as it works. Chapter 02 explains it.
    bool called = false;
    const vk::DebugUtilsMessengerCreateInfoEXT listener{
        .messageSeverity = vk::DebugUtilsMessageSeverityFlagBitsEXT::eInfo |
                           vk::DebugUtilsMessageSeverityFlagBitsEXT::eVerbose,
        .messageType = vk::DebugUtilsMessageTypeFlagBitsEXT::eGeneral,
        .pfnUserCallback = [](DebugSeverity, DebugTypes, const DebugData*, void* flag) -> vk::Bool32 {
            *static_cast<bool*>(flag) = true;
            return VK_FALSE;
        },
        .pUserData = &called,
    };
    const vk::raii::Context context;
    const vk::raii::Instance instance =
        createInstance(context, {.extensions = {"VK_EXT_debug_utils"}, .next = &listener});
    INFO("The loader calls back only if request.next is the create info's pNext.");
    CHECK(called);
    CHECK(instance.getProcAddr("vkCreateDebugUtilsMessengerEXT") != nullptr);
}

TEST_CASE("a layer or an extension that is missing is named") {
    const auto note = readLesson(chapter, "When a call fails");
    const vk::raii::Context context;
    CHECK_THAT(errorFrom(context, {.layers = {"VK_LAYER_imagined"}}), containsText("VK_LAYER_imagined"));
    CHECK_THAT(errorFrom(context, {.extensions = {"VK_EXT_imagined"}}), containsText("VK_EXT_imagined"));
}

TEST_CASE("with no driver, the program says what to install") {
    const auto note = readLesson(chapter, "When a call fails");
    const Run run = runChapter(chapter, {}, withoutDriver());
    CHECK(run.exitedWith(1));
    CHECK_THAT(run.outcome.err, containsText("mesa-vulkan-drivers"));
}

TEST_CASE("a driver that finds no GPU is an error, with the same advice") {
    const auto note = readLesson(chapter, "When a call fails");
    const vk::raii::Context context;
    const vk::raii::Instance instance = createInstance(context, {});
    auto& enumerate =
        const_cast<PFN_vkEnumeratePhysicalDevices&>(instance.getDispatcher()->vkEnumeratePhysicalDevices);

    enumerate = [](VkInstance, std::uint32_t* count, VkPhysicalDevice*) {
        *count = 0;
        return VK_SUCCESS;
    };
    CHECK_THROWS_WITH(listGpus(instance), containsText("mesa-vulkan-drivers"));
    enumerate = [](VkInstance, std::uint32_t*, VkPhysicalDevice*) { return VK_ERROR_INITIALIZATION_FAILED; };
    CHECK_THROWS_WITH(listGpus(instance), containsText("mesa-vulkan-drivers"));
}

TEST_CASE("without the validation layer, the program goes on with a notice") {
    const auto note = readLesson(chapter, "Layers and extensions");
    const Run run = runChapter(chapter, {"--validation", "on"}, withoutValidation());
    CHECK(run.exitedWith(0));
    CHECK_THAT(run.outcome.err, containsText("notice: the validation layer is not installed"));
}

TEST_CASE("the program itself enables the validation layer, unless that is turned off") {
    const auto note = readLesson(chapter, "Layers and extensions");
    // Nothing forces a layer on in these runs. The layer opens its log only if it is loaded.
    const Environment unforced{{"VK_INSTANCE_LAYERS", ""}};
    CHECK(runChapter(chapter, {"--validation", "on"}, unforced).clean());
    CHECK_FALSE(runChapter(chapter, {"--validation", "off"}, unforced).findings.validated);
}

TEST_CASE("the program lists what the loader reports, and destroys the instance last") {
    const auto note = readLesson(chapter, "Handles and who owns them");
    const Run run = runChapter(chapter);
    REQUIRE(run.clean());
    CHECK(run.trace.count("vkDestroyInstance") == 1);
    CHECK(run.trace.last("vk*").name == "vkDestroyInstance");

    const vk::raii::Context context;
    const std::string& out = run.outcome.out;
    CHECK_THAT(out, containsText("Loader: Vulkan " + expectedVersion(context.enumerateInstanceVersion())));
    for (const vk::LayerProperties& layer : context.enumerateInstanceLayerProperties()) {
        CHECK_THAT(out, containsText(fmt::format("  {}: ", layer.layerName.data())));
    }
    for (const vk::ExtensionProperties& extension : context.enumerateInstanceExtensionProperties()) {
        CHECK_THAT(out, containsText(fmt::format("  {}\n", extension.extensionName.data())));
    }
    const vk::raii::Instance instance = createInstance(context, {});
    for (const vk::raii::PhysicalDevice& gpu : instance.enumeratePhysicalDevices()) {
        const vk::PhysicalDeviceProperties properties = gpu.getProperties();
        CHECK_THAT(out, containsText(fmt::format("  {}: Vulkan {}\n", properties.deviceName.data(),
                                                 expectedVersion(properties.apiVersion))));
    }
}

TEST_CASE("the C twin finds the same") {
    const auto note = readLesson(chapter, "One API, two spellings");
    checkTwinPrintsTheSame(chapter, {"Loader: Vulkan", validationLayerName, "VK_EXT_debug_utils", "GPUs:"});
}

} // namespace
} // namespace steps::test
