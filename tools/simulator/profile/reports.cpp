#include "profile/reports.hpp"

#include "common/error.hpp"
#include "formats/encoding.hpp"
#include "formats/text.hpp"
#include "profile/limits.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <bit>

namespace steps::simulator {
namespace {

constexpr std::size_t mostReportBytes = std::size_t{8} << 20;

/// The parser takes no stack, however deep the brackets go.
nlohmann::json parseReport(const std::filesystem::path& file) {
    const std::string text = readText(file, mostReportBytes);
    try {
        return nlohmann::json::parse(text);
    } catch (const nlohmann::json::parse_error& error) {
        // It counts bytes from 1.
        const std::string_view before = std::string_view{text}.substr(0, error.byte - 1);
        const bool isCut = before.size() == text.size() && !text.empty();
        throw Error{fmt::format(
            "{}:{}: this is not valid JSON, at byte {}. {}Download or write the report again.", file.string(),
            std::ranges::count(before, '\n') + 1, before.size(), isCut ? "The file ends too early. " : "")};
    } catch (const nlohmann::json::out_of_range&) {
        throw Error{file.string() + ": a number in it is too large. Download or write the report again."};
    }
}

/// A driver works by these, so the program has to be told the driver's own.
bool describesTheDriver(std::string_view name) {
    constexpr std::array names{"minSubgroupSize",    "maxSubgroupSize",
                               "timestampPeriod",    "deviceNodeMask",
                               "deviceLUIDValid",    "copySrcLayoutCount",
                               "copyDstLayoutCount", "maxCombinedImageSamplerDescriptorCount"};
    return std::ranges::count(names, name) > 0 || name.ends_with("Accelerated");
}

std::vector<double> numbersOfLimit(const Json& value, const Type& type) {
    if (type.kind == Kind::flags) {
        return {static_cast<double>(value.flags(type))};
    }
    std::vector<double> numbers;
    for (const Json& item : value.isList() ? value.items() : std::vector{value}) {
        numbers.push_back(item.number());
    }
    return numbers;
}

/// Some tools write no list, and a name that we do not know is none of the driver's.
std::vector<VkImageLayout> layoutsIn(const Json& list) {
    std::vector<VkImageLayout> layouts;
    const Type& names = *findType("VkImageLayout");
    for (const Json& item : list.isList() ? list.items() : std::vector<Json>{}) {
        const std::optional<std::uint64_t> layout =
            item.value->is_string() ? valueNamed(names, item.text()) : item.whole();
        if (layout && nameOf(names, *layout) != nullptr) {
            layouts.push_back(static_cast<VkImageLayout>(*layout));
        }
    }
    return layouts;
}

} // namespace

bool isReport(const std::filesystem::path& file) {
    const std::string ending = lowerCase(file.extension().string());
    if (ending == ".json" || ending == ".toml") {
        return ending == ".json";
    }
    // No TOML starts with a brace.
    const std::string text = readText(file, mostReportBytes);
    const std::size_t start = text.find_first_not_of(" \t\n");
    return start != std::string::npos && text[start] == '{';
}

Profile readReport(const std::filesystem::path& file) {
    const nlohmann::json document = parseReport(file);
    const Json report{.value = &document, .file = &file};

    Profile profile{.name = file.stem().string(), .picture = Likeness::any};
    profile.shaders.checks = true;
    profile.gpu.product = profile.name;
    profile.gpu.features.only.emplace();
    profile.gpu.extensions.only.emplace();
    // Reports leave out a format that has no features, and also those of extensions that their tool did not
    // know. So only a format of Vulkan 1.0 is known to be lacking.
    for (int format = VK_FORMAT_UNDEFINED; format <= VK_FORMAT_ASTC_12x12_SRGB_BLOCK; ++format) {
        profile.gpu.formats[static_cast<VkFormat>(format)] = {};
    }
    if (document.is_object() && report.find("capabilities")) {
        readKhronosReport(report, profile);
    } else if (document.is_object() && report.find("properties")) {
        readDatabaseReport(report, profile);
    } else {
        report.fail("is neither a report of the Vulkan Hardware Database nor what vulkaninfo --json writes");
    }
    if (profile.gpu.families.empty()) {
        report.fail("has no queue family that can draw, compute or copy");
    }
    profile.gpu.portability = profile.gpu.extensions.allows(portabilitySubset);
    profile.summary = *profile.gpu.product;
    profile.unreproduced.emplace_back("The vendor's and the device's ids, the timestamp period, alignments "
                                      "of resources and row pitches are "
                                      "the driver's, and so are its bugs.");
    return profile;
}

void takeIdentity(const Json& properties, Profile& profile) {
    const std::uint32_t version = properties.at("apiVersion").whole(VK_API_VERSION_1_0, (2U << 22) - 1);
    profile.gpu.productVersion = VK_MAKE_API_VERSION(0, 1, VK_API_VERSION_MINOR(version), 0);
    profile.gpu.apiVersion = profile.gpu.productVersion;
    if (const std::optional<Json> name = properties.find("deviceName")) {
        profile.gpu.product = name->text();
    }
    if (const std::optional<Json> type = properties.find("deviceType")) {
        const std::optional<std::uint64_t> named =
            type->value->is_string() ? valueNamed(*findType("VkPhysicalDeviceType"), type->text())
                                     : std::nullopt;
        profile.gpu.type =
            static_cast<VkPhysicalDeviceType>(named ? *named : type->whole(0, VK_PHYSICAL_DEVICE_TYPE_CPU));
    }
    const Json limits = properties.at("limits");
    const Type& all = *findType("VkPhysicalDeviceLimits");
    for (const Field& limit : std::span{all.fields, all.count}) {
        takeProperty(limit.name, limits.at(limit.name), profile);
    }
}

void takeFeature(const std::string& name, const Json& supported, Profile& profile) {
    // Two structs may have a feature of one name, and either will do.
    NameFilter& features = profile.gpu.features;
    if (supported.truth()) {
        features.only->insert(name);
        features.without.erase(name);
    } else if (!features.only->contains(name)) {
        features.without.insert(name);
    }
}

void takeProperty(const std::string& name, const Json& value, Profile& profile) {
    if (name == "subgroupSize") {
        profile.shaders.subgroupSize = value.whole(1, 128);
        if (!std::has_single_bit(*profile.shaders.subgroupSize)) {
            value.fail("must be a power of two");
        }
        return;
    }
    if (name == "minVertexInputBindingStrideAlignment") {
        profile.gpu.strideAlignment = value.whole(1, 256);
        return;
    }
    if (name == "pCopySrcLayouts" || name == "pCopyDstLayouts") {
        (name == "pCopySrcLayouts" ? profile.gpu.hostCopySources : profile.gpu.hostCopyTargets) =
            layoutsIn(value);
        return;
    }
    const Field* limit = findLimit(name);
    if (limit == nullptr || describesTheDriver(name)) {
        return;
    }
    const std::vector<double> numbers = numbersOfLimit(value, *limit->type);
    // Drivers leave an alignment at 0 where they lack what it is for.
    if ((isAlignment(name) || name.ends_with("DescriptorSize")) && numbers == std::vector{0.0}) {
        return;
    }
    if (const std::optional<std::string> cause = whyNotALimit(*limit, numbers)) {
        value.fail(*cause);
    }
    profile.gpu.limits.emplace(name, numbers);
}

void takeFormat(VkFormat format, const Json& properties, const Type& bits, Profile& profile) {
    const auto flagsOf = [&](const char* key) {
        const std::optional<Json> flags = properties.find(key);
        return flags ? flags->flags(bits) : 0;
    };
    profile.gpu.formats[format] = {.linearTilingFeatures = flagsOf("linearTilingFeatures"),
                                   .optimalTilingFeatures = flagsOf("optimalTilingFeatures"),
                                   .bufferFeatures = flagsOf("bufferFeatures")};
}

void takeFamily(const Json& properties, std::optional<bool> presents, Profile& profile) {
    constexpr std::uint32_t mostQueues = 64;
    constexpr std::size_t mostFamilies = 32;
    const VkQueueFlags flags = properties.at("queueFlags").flags(*findType("VkQueueFlags"));
    const VkQueueFlags simulated = flags & Family{}.flags;
    if (simulated != flags || flags == 0) {
        profile.unreproduced.emplace_back(
            "Queues only draw, compute and copy, and a family that does none of that is left out.");
    }
    if (simulated == 0) {
        return;
    }
    if (profile.gpu.families.size() == mostFamilies) {
        properties.fail(fmt::format("is past the limit of {} queue families", mostFamilies));
    }
    const std::uint32_t queues = properties.at("queueCount").whole(1);
    if (queues > mostQueues) {
        profile.unreproduced.push_back(fmt::format("A family has {} queues at most.", mostQueues));
    }
    const Json granularity = properties.at("minImageTransferGranularity");
    profile.gpu.families.push_back(
        {.flags = simulated,
         .queues = std::min(queues, mostQueues),
         .presents = presents.value_or((flags & VK_QUEUE_GRAPHICS_BIT) != 0),
         .timestampBits = properties.at("timestampValidBits").whole(0, 64),
         .granularity = {granularity.at("width").whole(), granularity.at("height").whole(),
                         granularity.at("depth").whole()}});
}

} // namespace steps::simulator
