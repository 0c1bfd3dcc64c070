#include "catalog.hpp"
#include "profile/limits.hpp"
#include "profile/readers.hpp"

#include <algorithm>
#include <cmath>

namespace steps::simulator {
namespace {

/// The course's profiles have these of Vulkan 1.4. A build with older headers lacks them anyway.
constexpr std::array newerFeatures{"hostImageCopy"};
constexpr std::array newerLimits{"identicalMemoryTypeRequirements",
                                 "dynamicRenderingLocalReadDepthStencilAttachments",
                                 "dynamicRenderingLocalReadMultisampledAttachments"};

bool isFeature(const std::string& name) {
    return std::ranges::count(portabilityFeatures, name) > 0 || std::ranges::count(newerFeatures, name) > 0 ||
           std::ranges::any_of(catalogTypes(), [&](const Type* type) {
               const std::string_view typeName = type->name;
               return typeName.starts_with("VkPhysicalDevice") &&
                      typeName.find("Features") != std::string_view::npos && name != "pNext" &&
                      findField(*type, name) != nullptr;
           });
}

bool isExtension(const std::string& name) {
    return name.starts_with("VK_");
}

NameFilter readFilter(const Fields& fields, const std::string& noun, bool (*isKnown)(const std::string&)) {
    const auto read = [&](const std::string& key) {
        const std::vector<std::string> names = fields.texts(key);
        if (const auto unknown = std::ranges::find_if_not(names, isKnown); unknown != names.end()) {
            fields.fail(key, fmt::format("has {}, which is not among Vulkan's {}", *unknown, noun));
        }
        return std::set(names.begin(), names.end());
    };
    NameFilter filter{.without = read("without_" + noun)};
    if (fields.table.contains("only_" + noun)) {
        filter.only = read("only_" + noun);
    }
    return filter;
}

std::vector<double> readLimit(const Fields& fields, std::string_view name) {
    const Field* field = findLimit(name);
    if (field == nullptr) {
        fields.fail(name, "is not one of Vulkan's limits");
    }
    const auto node = fields.table[name];
    std::vector<double> values;
    if (const toml::array* list = node.as_array()) {
        for (const toml::node& item : *list) {
            values.push_back(item.value_or(std::nan("")));
        }
    } else {
        values.push_back(node.value_or(std::nan("")));
    }
    if (const std::optional<std::string> cause = whyNotALimit(*field, values)) {
        fields.fail(name, *cause);
    }
    return values;
}

void readFormats(const Fields& fields, GpuProfile& gpu) {
    constexpr Vocabulary features{"VkFormatFeatureFlagBits", "VK_FORMAT_FEATURE_"};
    gpu.otherFormats = readBoolean(fields, "other_formats", true) ? allFormatFeatures : 0;
    std::map<VkFormat, VkFormatFeatureFlags> kept;
    std::map<VkFormat, VkFormatFeatureFlags> removed;
    for (const Fields& rule : fields.tables("formats")) {
        rule.allowOnly({"names", "with", "without"});
        if (!rule.table.contains("names") || rule.table.contains("with") == rule.table.contains("without")) {
            rule.fail("names", "must be given, with either 'with' or 'without'");
        }
        const bool keeps = rule.table.contains("with");
        for (const std::uint32_t format : readEnums(rule, "names", formatNames)) {
            (keeps ? kept : removed)[static_cast<VkFormat>(format)] |=
                readFlags(rule, keeps ? "with" : "without", features);
        }
    }
    for (const auto& [format, flags] : removed) {
        kept.try_emplace(format, gpu.otherFormats).first->second &= ~flags;
    }
    for (const auto& [format, flags] : kept) {
        gpu.formats[format] = {
            .linearTilingFeatures = flags, .optimalTilingFeatures = flags, .bufferFeatures = flags};
    }
}

void readHostCopyLayouts(const Fields& fields, GpuProfile& gpu) {
    if (!fields.table.contains("host_copy_layouts")) {
        return;
    }
    for (const std::uint32_t layout :
         readEnums(fields, "host_copy_layouts", {"VkImageLayout", "VK_IMAGE_LAYOUT_"})) {
        gpu.hostCopySources.push_back(static_cast<VkImageLayout>(layout));
    }
    if (std::ranges::count(gpu.hostCopySources, VK_IMAGE_LAYOUT_GENERAL) == 0) {
        fields.fail("host_copy_layouts", "must include GENERAL");
    }
    gpu.hostCopyTargets = gpu.hostCopySources;
    // That feature promises every layout.
    gpu.features.without.insert("unifiedImageLayouts");
}

VkExtent3D readGranularity(const Fields& fields, VkQueueFlags flags) {
    if (!fields.table.contains("granularity")) {
        return Family{}.granularity;
    }
    std::vector<std::uint32_t> sides;
    for (const toml::node& side : fields.list("granularity", toml::node_type::integer, "whole numbers")) {
        sides.push_back(side.value_or(UINT32_MAX));
    }
    const auto isPower = [](std::uint32_t side) { return std::has_single_bit(side); };
    if (sides.size() != 3 || (!std::ranges::all_of(sides, isPower) && std::ranges::count(sides, 0U) != 3)) {
        fields.fail("granularity", "must be three powers of two, or three zeros");
    }
    if (flags != VK_QUEUE_TRANSFER_BIT && std::ranges::count(sides, 1U) != 3) {
        fields.fail("granularity", "must be [1, 1, 1] in a family with GRAPHICS or COMPUTE");
    }
    return {sides[0], sides[1], sides[2]};
}

Family readFamily(const Fields& fields) {
    fields.allowOnly({"flags", "queues", "presents", "timestamp_bits", "granularity"});
    const VkQueueFlags flags = readFlags(fields, "flags", {"VkQueueFlagBits", "VK_QUEUE_"});
    if (flags == 0 || (flags & ~Family{}.flags) != 0) {
        fields.fail("flags", "must hold one or more of GRAPHICS, COMPUTE and TRANSFER");
    }
    const std::uint32_t timestampBits = readCount(fields, "timestamp_bits", 0, 64).value_or(64);
    if (timestampBits > 0 && timestampBits < 36) {
        fields.fail("timestamp_bits", "must be 0, or from 36 to 64");
    }
    return {.flags = flags,
            .queues = readCount(fields, "queues", 1, 64).value_or(1),
            .presents = readBoolean(fields, "presents"),
            .timestampBits = timestampBits,
            .granularity = readGranularity(fields, flags)};
}

std::vector<std::string> readClaims(const Fields& fields) {
    const std::vector<std::string> names = fields.texts("claimed_features");
    for (const std::string& name : names) {
        if (!isFeature(name) || name.ends_with('*')) {
            fields.fail("claimed_features", "has '" + name + "', which is no feature's whole name");
        }
    }
    return names;
}

} // namespace

GpuProfile readGpu(const Fields& fields, bool mustDraw) {
    fields.allowOnly({"type", "api_version", "limits", "only_features", "without_features",
                      "claimed_features", "only_extensions", "without_extensions", "formats", "other_formats",
                      "linear_tiling", "other_image_types", "counts_descriptors", "portability", "families",
                      "host_copy_layouts"});
    GpuProfile gpu{
        .features = readFilter(fields, "features", isFeature),
        .extensions = readFilter(fields, "extensions", isExtension),
        .claimedFeatures = readClaims(fields),
        .linearTiling = readBoolean(fields, "linear_tiling", true),
        .otherImageTypes = readBoolean(fields, "other_image_types", true),
        .countsDescriptors = readBoolean(fields, "counts_descriptors"),
        .portability = readBoolean(fields, "portability"),
    };
    if (!mustDraw && (gpu.portability || gpu.countsDescriptors)) {
        fields.fail(gpu.portability ? "portability" : "counts_descriptors",
                    "holds for both GPUs, and belongs in [gpu]");
    }
    if (fields.table.contains("type")) {
        gpu.type = static_cast<VkPhysicalDeviceType>(
            readEnum(fields, "type", {"VkPhysicalDeviceType", "VK_PHYSICAL_DEVICE_TYPE_"}));
    }
    if (fields.table.contains("api_version")) {
        gpu.apiVersion = parseApiVersion(fields.text("api_version"));
        if (!gpu.apiVersion) {
            fields.fail("api_version", "must be a version of Vulkan, such as \"1.3\"");
        }
    }
    if (const std::optional<Fields> limits = readTable(fields, "limits")) {
        for (const auto& [name, value] : limits->table) {
            const bool isNewer = std::ranges::count(newerLimits, name.str()) > 0 || isHeapLimit(name.str());
            if (findLimit(name.str()) != nullptr || !isNewer) {
                gpu.limits[std::string{name.str()}] = readLimit(*limits, name.str());
            }
        }
    }
    readFormats(fields, gpu);
    readHostCopyLayouts(fields, gpu);

    constexpr VkQueueFlags both = VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT;
    bool draws = false;
    for (const Fields& family : fields.tables("families")) {
        draws = (gpu.families.emplace_back(readFamily(family)).flags & both) == both || draws;
        if (gpu.families.back().timestampBits == 0 && (gpu.families.back().flags & both) != 0) {
            gpu.limits["timestampComputeAndGraphics"] = {0};
        }
    }
    if (mustDraw && !draws && fields.table.contains("families")) {
        fields.fail("families", "needs one with both GRAPHICS and COMPUTE");
    }
    return gpu;
}

} // namespace steps::simulator
