#include "gpu/offer.hpp"

#include "gpu/decoy.hpp"
#include "gpu/modeled.hpp"
#include "gpu/shortfall.hpp"
#include "helpers.hpp"
#include "requirements.hpp"
#include "settings.hpp"

namespace steps::simulator {
namespace {

std::vector<std::string> namesInCondition(std::string_view condition) {
    std::vector<std::string> names;
    while (!condition.empty()) {
        const std::size_t end = std::min(condition.find_first_of("()+,"), condition.size());
        if (end > 0) {
            names.emplace_back(condition.substr(0, end));
        }
        condition.remove_prefix(std::min(end + 1, condition.size()));
    }
    return names;
}

/// Empty where the name is not that of a feature.
std::string featureIn(std::string_view name) {
    const std::size_t colons = name.find("::");
    return std::string{colons == std::string_view::npos ? "" : name.substr(colons + 2)};
}

/// Reads up to the end, or to the parenthesis that closes this part. The registry goes from left to right.
template <typename Has>
bool evaluateCondition(std::string_view& rest, const Has& has) {
    bool result = true;
    for (char sign = '+'; !rest.empty() && sign != ')';) {
        bool term = false;
        if (rest.starts_with('(')) {
            rest.remove_prefix(1);
            term = evaluateCondition(rest, has);
        } else {
            const std::string_view name = rest.substr(0, rest.find_first_of(")+,"));
            rest.remove_prefix(name.size());
            term = has(name);
        }
        result = sign == '+' ? result && term : result || term;
        sign = rest.empty() ? ')' : rest.front();
        rest.remove_prefix(rest.empty() ? 0 : 1);
    }
    return result;
}

} // namespace

Offer::Offer(const GpuProfile& gpu, std::uint32_t version,
             const std::vector<VkExtensionProperties>& extensions)
    : features_{gpu.features}, version_{std::min(version, gpu.apiVersion.value_or(version))} {
    for (const VkExtensionProperties& extension : extensions) {
        const std::string name = extension.extensionName;
        if (gpu.extensions.allows(name) && (!profile().standsInForDriver() || isModeled(name))) {
            extensions_.insert(name);
        }
    }
    if (gpu.product) {
        assumeRequiredFeatures();
    }
    while (dropExtensionsThatLackTheirNeeds() || dropWhatLacksItsFeatures() ||
           dropFeaturesThatLackTheirExtensions()) {
    }
}

bool Offer::allowsFeature(const std::string& name) const {
    const bool isSparse = name.starts_with("sparse") || name == "shaderResourceResidency";
    return features_.allows(name) && (!isSparse || features_.allows("sparseBinding"));
}

bool Offer::knowsStruct(std::string_view name) const {
    const auto known = std::ranges::find(queryStructs(), name, &QueryStruct::name);
    return known == queryStructs().end() || meets(known->providers);
}

bool Offer::has(std::string_view name) const {
    if (const std::string feature = featureIn(name); !feature.empty()) {
        return allowsFeature(feature) && knowsStruct(name.substr(0, name.find(':')));
    }
    if (name.find("_VERSION_1_") != std::string_view::npos) {
        return VK_API_VERSION_MINOR(version_) >= static_cast<std::uint32_t>(name.back() - '0');
    }
    // Any other extension is the instance's, and so is the program's to enable.
    return hasExtension(std::string{name}) ||
           std::ranges::find(deviceExtensions(), name, &DeviceExtension::name) == deviceExtensions().end();
}

bool Offer::meets(std::string_view condition) const {
    return evaluateCondition(condition, [&](std::string_view name) { return has(name); });
}

/// A tool that is older than the driver reports its version and extensions, but not their features.
void Offer::assumeRequiredFeatures() {
    for (const RequiredFeature& rule : requiredFeatures()) {
        if (has(rule.provider) && meets(rule.condition)) {
            features_.only->insert(rule.features);
        }
    }
}

bool Offer::dropExtensionsThatLackTheirNeeds() {
    const std::size_t before = extensions_.size();
    for (const DeviceExtension& extension : deviceExtensions()) {
        if (hasExtension(extension.name) && !meets(extension.needs)) {
            extensions_.erase(extension.name);
        }
    }
    return extensions_.size() < before;
}

/// A version stays, since only a profile's api_version says which it has.
bool Offer::dropWhatLacksItsFeatures() {
    bool dropped = false;
    for (const RequiredFeature& rule : requiredFeatures()) {
        if (std::ranges::any_of(namesInCondition(rule.features),
                                [&](const std::string& name) { return allowsFeature(name); }) ||
            !has(rule.provider) || !meets(rule.condition) || !knowsStruct(rule.structure)) {
            continue;
        }
        // The least that will do: a feature that brings the need, or else the extension that does.
        const std::vector<std::string> causes = namesInCondition(rule.condition);
        const auto feature = std::ranges::find_if(
            causes, [&](const std::string& cause) { return !featureIn(cause).empty() && has(cause); });
        if (feature != causes.end()) {
            features_.without.insert(featureIn(*feature));
            dropped = true;
        } else if (extensions_.erase(rule.provider) > 0) {
            dropped = true;
        } else {
            for (const std::string& cause : causes) {
                dropped = extensions_.erase(cause) > 0 || dropped;
            }
        }
    }
    return dropped;
}

/// The specification has these under "Feature Requirements", and the registry does not.
bool Offer::dropFeaturesThatLackTheirExtensions() {
    constexpr const char* lines = "VK_VERSION_1_4,VK_EXT_line_rasterization";
    constexpr std::pair<const char*, const char*> needs[] = {
        {"primitiveFragmentShadingRateMeshShader", "VK_KHR_fragment_shading_rate"},
        {"extendedDynamicState3RasterizationStream", "VK_EXT_transform_feedback"},
        {"extendedDynamicState3ConservativeRasterizationMode", "VK_EXT_conservative_rasterization"},
        {"extendedDynamicState3ExtraPrimitiveOverestimationSize", "VK_EXT_conservative_rasterization"},
        {"extendedDynamicState3SampleLocationsEnable", "VK_EXT_sample_locations"},
        {"extendedDynamicState3ColorBlendAdvanced", "VK_EXT_blend_operation_advanced"},
        {"extendedDynamicState3ProvokingVertexMode", "VK_EXT_provoking_vertex"},
        {"extendedDynamicState3DepthClipEnable", "VK_EXT_depth_clip_enable"},
        {"extendedDynamicState3DepthClipNegativeOneToOne", "VK_EXT_depth_clip_control"},
        {"extendedDynamicState3LineRasterizationMode", lines},
        {"extendedDynamicState3LineStippleEnable", lines},
    };
    bool dropped = false;
    for (const auto& [feature, condition] : needs) {
        dropped = (!meets(condition) && features_.without.insert(feature).second) || dropped;
    }
    return dropped;
}

const Offer& offerOf(VkPhysicalDevice gpu) {
    static std::mutex making;
    const std::lock_guard lock{making};
    if (const Offer* known = recall<Offer>(&instanceOf(gpu), gpu)) {
        return *known;
    }
    const Dispatch& below = stackOf(gpu).below(Stage::features);
    VkPhysicalDeviceProperties properties{};
    below.vkGetPhysicalDeviceProperties(gpu, &properties);
    auto extensions = listOf<VkExtensionProperties>(below.vkEnumerateDeviceExtensionProperties, gpu,
                                                    static_cast<const char*>(nullptr));
    // Lavapipe 25 loses most of a mesh shader's triangles once validation has put its checks in.
    if (profile().shaders.assisted && properties.vendorID == VK_VENDOR_ID_MESA &&
        VK_API_VERSION_MAJOR(properties.driverVersion) < 26) {
        std::erase_if(extensions, [](const VkExtensionProperties& extension) {
            return std::string_view{extension.extensionName} == VK_EXT_MESH_SHADER_EXTENSION_NAME;
        });
    }
    const Offer& offer =
        remember(&instanceOf(gpu), gpu, Offer{profileOf(gpu), properties.apiVersion, extensions});
    if (profileOf(gpu).product) {
        reportShortfall(gpu, offer);
    }
    return offer;
}

} // namespace steps::simulator
