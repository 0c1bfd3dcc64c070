#include "rules.hpp"

#include <algorithm>

namespace steps::test {
namespace {

using Names = std::vector<std::string>;

/// The offer whose name comes first in `order`.
template <typename Offer>
Offer firstOf(const Names& order, const std::vector<Offer>& offers) {
    return std::ranges::min(offers, {},
                            [&](Offer offer) { return std::ranges::find(order, vk::to_string(offer)); });
}

std::optional<vk::SurfaceFormatKHR> expectedFormat(const SurfaceQuestion& question) {
    static const std::map<std::string, int> grades{
        {"R16G16B16A16Sfloat in ExtendedSrgbLinearEXT", 1},
        {"A2B10G10R10UnormPack32 in Hdr10St2084EXT", 2},
        {"A2R10G10B10UnormPack32 in Hdr10St2084EXT", 2},
        {"B8G8R8A8Srgb in SrgbNonlinear", 3},
        {"R8G8B8A8Srgb in SrgbNonlinear", 3},
        {"B8G8R8A8Unorm in SrgbNonlinear", 4},
        {"R8G8B8A8Unorm in SrgbNonlinear", 4},
        {"A2B10G10R10UnormPack32 in SrgbNonlinear", 4},
        {"A2R10G10B10UnormPack32 in SrgbNonlinear", 4},
    };
    std::map<int, vk::SurfaceFormatKHR> firstOfGrade;
    for (const vk::SurfaceFormatKHR offer : question.surface.formats) {
        const std::string name = describe("format", SwapchainPlan{.format = offer});
        if (grades.contains(name) && (question.wishes.hdr || grades.at(name) > 2) &&
            !(question.wishes.transparent && name.starts_with("A2"))) {
            firstOfGrade.try_emplace(grades.at(name), offer);
        }
    }
    return firstOfGrade.empty() ? std::nullopt : std::optional{firstOfGrade.begin()->second};
}

std::uint32_t expectedCount(const SurfaceQuestion& question, const SwapchainPlan& plan) {
    const vk::SurfaceCapabilitiesKHR& can = question.surface.capabilities;
    const std::string mode = vk::to_string(plan.presentMode);
    const double imageBytes = (vk::to_string(plan.format.format).ends_with("Sfloat") ? 8.0 : 4.0) *
                              plan.extent.width * plan.extent.height;
    const auto wantsMoreThan = [&](std::uint32_t count) {
        return mode == "Immediate" ? count < 2
                                   : count == can.minImageCount || (mode == "Mailbox" && count < 3);
    };
    std::uint32_t count = can.minImageCount;
    while (wantsMoreThan(count) && count != can.maxImageCount &&
           (count + 1) * imageBytes <= static_cast<double>(question.wishes.memoryBudget)) {
        ++count;
    }
    return count;
}

vk::CompositeAlphaFlagBitsKHR expectedAlpha(const SurfaceQuestion& question) {
    std::vector<vk::CompositeAlphaFlagBitsKHR> offers;
    for (const int bit : {1, 2, 4, 8}) {
        if (const auto mode = static_cast<vk::CompositeAlphaFlagBitsKHR>(bit);
            question.surface.capabilities.supportedCompositeAlpha & mode) {
            offers.push_back(mode);
        }
    }
    return firstOf(question.wishes.transparent ? Names{"PreMultiplied", "PostMultiplied", "Inherit"}
                                               : Names{"Opaque", "Inherit", "PreMultiplied"},
                   offers);
}

} // namespace

std::optional<SwapchainPlan> expectedPlan(const SurfaceQuestion& question) {
    const vk::SurfaceCapabilitiesKHR& can = question.surface.capabilities;
    const Wishes& wishes = question.wishes;
    SwapchainPlan plan{.extent = can.currentExtent, .transform = can.currentTransform};
    if (plan.extent.width == 0xFFFFFFFF) {
        plan.extent.width =
            std::clamp(wishes.windowPixels.width, can.minImageExtent.width, can.maxImageExtent.width);
        plan.extent.height =
            std::clamp(wishes.windowPixels.height, can.minImageExtent.height, can.maxImageExtent.height);
    }
    plan.usage = (wishes.requiredUsage | wishes.optionalUsage | vk::ImageUsageFlagBits::eColorAttachment) &
                 can.supportedUsageFlags;
    const std::optional<vk::SurfaceFormatKHR> format = expectedFormat(question);
    if (!format || (plan.usage & wishes.requiredUsage) != wishes.requiredUsage ||
        plan.extent.width * plan.extent.height == 0 ||
        wishes.windowPixels.width * wishes.windowPixels.height == 0) {
        return std::nullopt;
    }
    plan.format = *format;
    const std::vector<Names> modes{{"Fifo"},
                                   {"FifoRelaxed", "Fifo"},
                                   {"Mailbox", "Fifo"},
                                   {"Immediate", "Mailbox", "FifoRelaxed", "Fifo"}};
    plan.presentMode =
        firstOf(modes.at(static_cast<std::size_t>(wishes.pacing)), question.surface.presentModes);
    plan.minImageCount = expectedCount(question, plan);
    plan.compositeAlpha = expectedAlpha(question);
    if (constexpr auto identity = vk::SurfaceTransformFlagBitsKHR::eIdentity;
        !wishes.drawsTurned && (can.supportedTransforms & identity)) {
        plan.displayRotates = plan.transform != identity;
        plan.transform = identity;
    }
    if (question.families.present != question.families.graphics) {
        plan.sharingFamilies = {question.families.present, question.families.graphics};
    }
    return plan;
}

} // namespace steps::test
