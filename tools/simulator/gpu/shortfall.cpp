#include "gpu/shortfall.hpp"

#include "gpu/chain.hpp"
#include "helpers.hpp"
#include "profile/limits.hpp"
#include "report.hpp"
#include "requirements.hpp"
#include "settings.hpp"

#include <fmt/ranges.h>

#include <deque>

namespace steps::simulator {
namespace {

using Lacking = std::set<std::string>;

/// A chain of all the structs of one kind, "Features" or "Properties", that the GPU knows.
class WholeChain {
public:
    WholeChain(const Offer& offer, std::string_view kind) {
        for (const QueryStruct& known : queryStructs()) {
            const Type* type = findType(known.name);
            if (type != nullptr && type->tag >= 0 && offer.knowsStruct(known.name) &&
                std::string_view{known.name}.find(kind) != std::string_view::npos) {
                auto& memory = structs_.emplace_back(type->size / sizeof(VkBaseOutStructure) + 1);
                memory.front() = {.sType = static_cast<VkStructureType>(type->tag), .pNext = first};
                first = memory.data();
            }
        }
    }

    VkBaseOutStructure* first = nullptr;

private:
    std::deque<std::vector<VkBaseOutStructure>> structs_;
};

Lacking lackingExtensions(const Offer& offer) {
    Lacking names = *profile().gpu.extensions.only;
    std::erase_if(names, [&](const std::string& name) { return offer.hasExtension(name); });
    return names;
}

/// Those of a lacking extension go without saying.
Lacking lackingFeatures(VkPhysicalDevice gpu, const Offer& offer) {
    const Dispatch& below = stackOf(gpu).below(Stage::features);
    const WholeChain chain{offer, "Features"};
    VkPhysicalDeviceFeatures2 all{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2};
    below.vkGetPhysicalDeviceFeatures(gpu, &all.features);
    if (below.vkGetPhysicalDeviceFeatures2 != nullptr) {
        all.pNext = chain.first;
        below.vkGetPhysicalDeviceFeatures2(gpu, &all);
    }
    Lacking names;
    forEachFeature(nullptr, &all, [&](const Type&, const std::string& name, VkBool32 isThere) {
        if (profile().gpu.features.only->contains(name) &&
            (isThere == VK_FALSE || !offer.allowsFeature(name))) {
            names.insert(name);
        }
    });
    return names;
}

/// The wanted number is rounded as the limit's own type rounds it.
bool holdsNumber(const Type& type, const char* address, double wanted) {
    if (type.kind == Kind::real) {
        return *reinterpret_cast<const float*>(address) == static_cast<float>(wanted);
    }
    if (type.kind == Kind::signedInteger) {
        return *reinterpret_cast<const std::int32_t*>(address) == wanted;
    }
    return type.size == 8 ? static_cast<double>(*reinterpret_cast<const std::uint64_t*>(address)) == wanted
                          : *reinterpret_cast<const std::uint32_t*>(address) == wanted;
}

Lacking stricterLimits(VkPhysicalDevice gpu, const Offer& offer) {
    Lacking names;
    const auto compare = [&](const Type& holder, const char* start) {
        forEachLimit(profile().gpu, holder, [&](const Field& field, std::size_t index, double wanted) {
            if (!holdsNumber(*field.type, start + field.offset + index * field.type->size, wanted)) {
                names.insert(limitNameOf(holder.name, field.name));
            }
        });
    };
    const VkPhysicalDeviceLimits limits = limitsOf(gpu);
    compare(*findType("VkPhysicalDeviceLimits"), reinterpret_cast<const char*>(&limits));
    if (const auto get = stackOf(gpu).below(Stage::faults).vkGetPhysicalDeviceProperties2) {
        const WholeChain chain{offer, "Properties"};
        VkPhysicalDeviceProperties2 all{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2,
                                        .pNext = chain.first};
        get(gpu, &all);
        forEachInChain(chain.first, compare);
    }
    return names;
}

void reportFormats(VkPhysicalDevice gpu) {
    // The later bits belong to optional features and to extensions, which are listed by themselves.
    constexpr VkFormatFeatureFlags basic = (VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT << 1) - 1;
    int absent = 0;
    int poorer = 0;
    for (const auto& [format, wanted] : profile().gpu.formats) {
        VkFormatProperties real{};
        stackOf(gpu).below(Stage::formats).vkGetPhysicalDeviceFormatProperties(gpu, format, &real);
        const VkFormatFeatureFlags lost = (wanted.linearTilingFeatures & ~real.linearTilingFeatures) |
                                          (wanted.optimalTilingFeatures & ~real.optimalTilingFeatures) |
                                          (wanted.bufferFeatures & ~real.bufferFeatures);
        if ((lost & basic) != 0) {
            ++((real.linearTilingFeatures | real.optimalTilingFeatures | real.bufferFeatures) == 0 ? absent
                                                                                                   : poorer);
        }
    }
    if (absent + poorer > 0) {
        reportUnchecked(fmt::format(
            "Of the report's formats, the driver lacks {}, and has fewer features for {}.", absent, poorer));
    }
}

void reportNames(const char* what, const Lacking& names) {
    if (!names.empty()) {
        reportUnchecked(fmt::format("{}: {}.", what, fmt::join(names, ", ")));
    }
}

} // namespace

void reportShortfall(VkPhysicalDevice gpu, const Offer& offer) {
    if (offer.version() < profile().gpu.productVersion) {
        reportUnchecked(fmt::format("The report has Vulkan 1.{}, and this run has 1.{}.",
                                    VK_API_VERSION_MINOR(profile().gpu.productVersion),
                                    VK_API_VERSION_MINOR(offer.version())));
    }
    reportNames("The driver or the simulator lacks these features of the report",
                lackingFeatures(gpu, offer));
    reportNames("The driver or the simulator lacks these extensions of the report", lackingExtensions(offer));
    reportNames("The driver's limits are stricter than the report's in", stricterLimits(gpu, offer));
    reportFormats(gpu);
    for (const std::string& sentence : profile().unreproduced) {
        reportUnchecked(sentence);
    }
}

} // namespace steps::simulator
