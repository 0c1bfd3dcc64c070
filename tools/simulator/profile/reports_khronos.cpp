// A GPU in the format of Khronos's Vulkan Profiles, in which each struct goes by its own name.
#include "profile/limits.hpp"
#include "profile/reports.hpp"

#include <cctype>

namespace steps::simulator {
namespace {

/// The blocks of capabilities that the file's one profile names.
std::vector<Json> blocksOf(const Json& report) {
    const std::vector<Json> profiles = report.at("profiles").members();
    if (profiles.size() != 1) {
        report.at("profiles").fail("must describe one GPU");
    }
    std::set<std::string> names;
    for (const Json& name : profiles[0].at("capabilities").items()) {
        if (name.isList()) {
            name.fail("is a choice among several, so this lists requirements, and describes no one GPU");
        }
        names.insert(name.text());
    }
    std::vector<Json> blocks;
    blocks.reserve(names.size());
    for (const std::string& name : names) {
        blocks.push_back(report.at("capabilities").at(name));
    }
    return blocks;
}

/// What all the blocks have under this key.
std::vector<Json> gather(const Json& report, const char* key, std::vector<Json> (Json::*contents)() const) {
    std::vector<Json> all;
    for (const Json& block : blocksOf(report)) {
        if (const std::optional<Json> part = block.find(key)) {
            const std::vector<Json> more = (*part.*contents)();
            all.insert(all.end(), more.begin(), more.end());
        }
    }
    if (all.empty()) {
        report.at("capabilities").fail(std::string{"has no "} + key + ", so this describes no whole GPU");
    }
    return all;
}

/// Such a struct may have a limit of the same name as the common one.
bool isVendorsOwn(const std::string& name) {
    return !name.empty() && std::isupper(static_cast<unsigned char>(name.back())) != 0 &&
           !name.ends_with("KHR") && !name.ends_with("EXT");
}

void readPropertyStructs(const Json& report, Profile& profile) {
    for (const Json& holder : gather(report, "properties", &Json::members)) {
        if (holder.key == "VkPhysicalDeviceProperties") {
            takeIdentity(holder, profile);
        } else if (!isVendorsOwn(holder.key)) {
            for (const Json& property : holder.members()) {
                takeProperty(limitNameOf(holder.key, property.key), property, profile);
            }
        }
    }
    if (!profile.gpu.apiVersion) {
        report.at("capabilities").fail("has no VkPhysicalDeviceProperties, so this describes no whole GPU");
    }
}

void readNamedFormats(const Json& report, Profile& profile) {
    const Type& names = *findType("VkFormat");
    const Type& bits = *findType("VkFormatFeatureFlags");
    const Type& wideBits = *findType("VkFormatFeatureFlagBits2");
    for (const Json& entry : gather(report, "formats", &Json::members)) {
        if (const std::optional<std::uint64_t> format = valueNamed(names, entry.key)) {
            const std::optional<Json> wide = entry.find("VkFormatProperties3");
            takeFormat(static_cast<VkFormat>(*format), wide ? *wide : entry.at("VkFormatProperties"),
                       wide ? wideBits : bits, profile);
        }
    }
}

} // namespace

void readKhronosReport(const Json& report, Profile& profile) {
    for (const Json& family : gather(report, "queueFamiliesProperties", &Json::items)) {
        takeFamily(family.at("VkQueueFamilyProperties"), std::nullopt, profile);
    }
    readPropertyStructs(report, profile);
    for (const Json& holder : gather(report, "features", &Json::members)) {
        for (const Json& feature : holder.members()) {
            takeFeature(feature.key, feature, profile);
        }
    }
    for (const Json& extension : gather(report, "extensions", &Json::members)) {
        profile.gpu.extensions.only->insert(extension.key);
    }
    readNamedFormats(report, profile);
    profile.unreproduced.emplace_back(
        "This kind of report has no memory types and no surface, so the memory is "
        "the driver's, and the surface is the simulator's own.");
}

} // namespace steps::simulator
