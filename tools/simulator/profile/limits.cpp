#include "profile/limits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

namespace steps::simulator {
namespace {

const Field* findNumber(const Type* holder, std::string_view name) {
    const Field* field = holder != nullptr ? findField(*holder, name) : nullptr;
    if (field == nullptr || field->pointers > 0 || field->type->size < 4) {
        return nullptr;
    }
    return field->type->kind == Kind::enumeration || field->type->kind == Kind::structure ? nullptr : field;
}

constexpr std::string_view heapLimits[] = {
    "samplerHeapAlignment",
    "resourceHeapAlignment",
    "maxSamplerHeapSize",
    "maxResourceHeapSize",
    "minSamplerHeapReservedRange",
    "minSamplerHeapReservedRangeWithEmbedded",
    "minResourceHeapReservedRange",
    "imageDescriptorSize",
    "bufferDescriptorSize",
    "samplerDescriptorAlignment",
    "imageDescriptorAlignment",
    "bufferDescriptorAlignment",
    "maxPushDataSize",
};

} // namespace

bool isHeapLimit(std::string_view name) {
    return std::ranges::count(heapLimits, name) > 0;
}

const Field* findLimit(std::string_view name) {
    for (const char* holder : {"VkPhysicalDeviceLimits", "VkPhysicalDeviceVulkan11Properties",
                               "VkPhysicalDeviceVulkan12Properties", "VkPhysicalDeviceVulkan13Properties",
                               "VkPhysicalDeviceVulkan14Properties"}) {
        if (const Field* field = findNumber(findType(holder), name)) {
            return field;
        }
    }
    if (isHeapLimit(name)) {
        return findNumber(findType("VkPhysicalDeviceDescriptorHeapPropertiesEXT"), name);
    }
    // An extension's other properties tell how the driver works, and another value would be a lie.
    if (!name.starts_with("max") && !isAlignment(name)) {
        return nullptr;
    }
    for (const Type* type : catalogTypes()) {
        const std::string_view holder = type->name;
        if (holder.starts_with("VkPhysicalDevice") &&
            (holder.ends_with("PropertiesKHR") || holder.ends_with("PropertiesEXT"))) {
            if (const Field* field = findNumber(type, name)) {
                return field;
            }
        }
    }
    return nullptr;
}

std::string limitNameOf(std::string_view holder, std::string_view member) {
    std::string name{member};
    if (holder == "VkPhysicalDeviceSubgroupProperties" && name.starts_with("supported")) {
        return name.replace(0, 1, "subgroupS");
    }
    return name;
}

bool isAlignment(std::string_view name) {
    return (name.ends_with("Alignment") && !name.ends_with("SingleTexelAlignment")) ||
           name.ends_with("AlignmentBytes") || name.ends_with("AtomSize") || name == "bufferImageGranularity";
}

std::optional<std::string> whyNotALimit(const Field& limit, std::span<const double> values) {
    const bool isReal = limit.type->kind == Kind::real;
    const bool isSigned = limit.type->kind == Kind::signedInteger;
    const double least = isReal || isSigned ? INT32_MIN : 0;
    const double most = isSigned ? INT32_MAX : limit.type->size == 8 ? 0x1p64 : UINT32_MAX;
    const std::size_t count = limit.size / limit.type->size;
    const auto fits = [&](double value) {
        return value >= least && value <= most && (isReal || value == std::floor(value));
    };
    if (values.size() != count || !std::ranges::all_of(values, fits)) {
        return fmt::format("must be {} {}number{} within its type's range",
                           count == 1 ? "a" : fmt::format("a list of {}", count), isReal ? "" : "whole ",
                           count == 1 ? "" : "s");
    }
    if ((isAlignment(limit.name) || std::string_view{limit.name}.ends_with("DescriptorSize")) &&
        (values[0] > 0x1p62 || !std::has_single_bit(static_cast<std::uint64_t>(values[0])))) {
        return "must be a power of two";
    }
    return std::nullopt;
}

} // namespace steps::simulator
