#include "words.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <set>

namespace steps {
namespace {

std::string describeExtent(vk::Extent2D extent) {
    return fmt::format("{}x{}", extent.width, extent.height);
}

std::string describeFormat(vk::SurfaceFormatKHR format) {
    return vk::to_string(format.format) + " in " + vk::to_string(format.colorSpace);
}

std::string describeSurface(const SurfaceSupport& surface) {
    const vk::SurfaceCapabilitiesKHR& can = surface.capabilities;
    std::string text =
        fmt::format("The surface:\n  extent {}, from {} to {}\n  minImageCount {}, maxImageCount {}\n  "
                    "usages {}\n  alpha {}\n  transform {}, of {}\n  present modes",
                    describeExtent(can.currentExtent), describeExtent(can.minImageExtent),
                    describeExtent(can.maxImageExtent), can.minImageCount, can.maxImageCount,
                    vk::to_string(can.supportedUsageFlags), vk::to_string(can.supportedCompositeAlpha),
                    vk::to_string(can.currentTransform), vk::to_string(can.supportedTransforms));
    for (const vk::PresentModeKHR mode : surface.presentModes) {
        text += ' ' + vk::to_string(mode);
    }
    for (const vk::SurfaceFormatKHR format : surface.formats) {
        text += "\n  format " + describeFormat(format);
    }
    return text;
}

} // namespace

std::string describe(const SurfaceQuestion& question) {
    constexpr std::array pacings{"smooth", "punctual", "responsive", "fastest"};
    const Wishes& wishes = question.wishes;
    return fmt::format("{}\nThe families: graphics {}, present {}\nThe wishes:\n  window {}, pacing {}, "
                       "budget {} bytes\n  hdr {}, transparent {}, "
                       "drawsTurned {}\n  required usages {}, optional {}",
                       describeSurface(question.surface), question.families.graphics,
                       question.families.present, describeExtent(wishes.windowPixels),
                       pacings.at(static_cast<std::size_t>(wishes.pacing)), wishes.memoryBudget, wishes.hdr,
                       wishes.transparent, wishes.drawsTurned, vk::to_string(wishes.requiredUsage),
                       vk::to_string(wishes.optionalUsage));
}

std::string describe(const std::string& topic, const std::optional<SwapchainPlan>& plan) {
    if (!plan) {
        return "no swapchain";
    }
    const std::map<std::string, std::string> parts{
        {"refusal", "a swapchain"},
        {"extent", describeExtent(plan->extent) + " for " + vk::to_string(plan->usage)},
        {"format", describeFormat(plan->format)},
        {"pacing", vk::to_string(plan->presentMode)},
        {"count", fmt::format("{} images", plan->minImageCount)},
        {"compositing",
         fmt::format("alpha {}, transform {}, displayRotates {}", vk::to_string(plan->compositeAlpha),
                     vk::to_string(plan->transform), plan->displayRotates)},
        {"sharing", fmt::format("sharingFamilies {}",
                                std::multiset(plan->sharingFamilies.begin(), plan->sharingFamilies.end()))},
    };
    return parts.at(topic);
}

} // namespace steps
