#include "questions.hpp"

#include "shared/dice.hpp"

#include <array>

namespace steps {
namespace {

using Usage = vk::ImageUsageFlagBits;

/// Each of `bits`, or not.
template <typename Bit>
vk::Flags<Bit> someOf(Dice& dice, std::initializer_list<Bit> bits) {
    vk::Flags<Bit> flags;
    for (const Bit bit : bits) {
        if (dice.oneIn(2)) {
            flags |= bit;
        }
    }
    return flags;
}

vk::ImageUsageFlags someUsages(Dice& dice) {
    return someOf(dice, {Usage::eTransferSrc, Usage::eTransferDst, Usage::eSampled, Usage::eInputAttachment});
}

vk::Extent2D someExtent(Dice& dice, std::uint32_t least, std::uint32_t most) {
    return {.width = dice.roll(least, most), .height = dice.roll(least, most)};
}

vk::SurfaceCapabilitiesKHR makeCapabilities(Dice& dice) {
    using enum vk::CompositeAlphaFlagBitsKHR;
    using Turn = vk::SurfaceTransformFlagBitsKHR;
    const std::uint32_t least = dice.roll(1, 4);
    const auto transform =
        dice.pick(std::array{Turn::eIdentity, Turn::eRotate90, Turn::eRotate180, Turn::eHorizontalMirror});
    vk::SurfaceCapabilitiesKHR capabilities{
        .minImageCount = least,
        .maxImageCount = dice.oneIn(2) ? 0 : least + dice.roll(0, 2),
        .currentExtent = {.width = 0xFFFFFFFF, .height = 0xFFFFFFFF},
        .minImageExtent = someExtent(dice, 1, 900),
        .maxImageExtent = someExtent(dice, 2000, 4096),
        .maxImageArrayLayers = 1,
        .supportedTransforms = someOf(dice, {Turn::eIdentity, Turn::eRotate270}) | transform,
        .currentTransform = transform,
        .supportedCompositeAlpha = someOf(dice, {eOpaque, ePreMultiplied, ePostMultiplied}),
        .supportedUsageFlags = someUsages(dice) | Usage::eColorAttachment,
    };
    capabilities.supportedCompositeAlpha |=
        dice.pick(std::array{eOpaque, ePreMultiplied, ePostMultiplied, eInherit});
    if (dice.oneIn(2)) {
        capabilities.currentExtent = someExtent(dice, 900, 2000);
    }
    return capabilities;
}

std::vector<vk::SurfaceFormatKHR> makeFormats(Dice& dice, bool withUsableOne) {
    using enum vk::Format;
    using enum vk::ColorSpaceKHR;
    const std::array<vk::SurfaceFormatKHR, 13> known{{
        {eB8G8R8A8Srgb, eSrgbNonlinear},
        {eR8G8B8A8Srgb, eSrgbNonlinear},
        {eB8G8R8A8Unorm, eSrgbNonlinear},
        {eR8G8B8A8Unorm, eSrgbNonlinear},
        {eA2B10G10R10UnormPack32, eSrgbNonlinear},
        {eA2R10G10B10UnormPack32, eSrgbNonlinear},
        {eA2B10G10R10UnormPack32, eHdr10St2084EXT},
        {eA2R10G10B10UnormPack32, eHdr10St2084EXT},
        {eR16G16B16A16Sfloat, eExtendedSrgbLinearEXT},
        {eR16G16B16A16Sfloat, eHdr10St2084EXT},
        {eR16G16B16A16Sfloat, eSrgbNonlinear},
        {eB8G8R8A8Srgb, eDisplayP3NonlinearEXT},
        {eR5G6B5UnormPack16, eSrgbNonlinear},
    }};
    // The first four suit any wishes.
    const std::uint32_t certain = dice.roll(0, withUsableOne ? 3 : 12);
    std::vector<vk::SurfaceFormatKHR> formats;
    for (std::uint32_t index = 0; index < known.size(); ++index) {
        if (index == certain || dice.oneIn(withUsableOne ? 3 : 8)) {
            formats.push_back(known.at(index));
        }
    }
    dice.shuffle(formats);
    return formats;
}

std::vector<vk::PresentModeKHR> makeModes(Dice& dice) {
    using enum vk::PresentModeKHR;
    std::vector modes{eImmediate, eMailbox, eFifoRelaxed};
    dice.shuffle(modes);
    modes.resize(dice.roll(0, 3));
    modes.push_back(eFifo);
    dice.shuffle(modes);
    return modes;
}

Wishes makeWishes(Dice& dice) {
    return {
        .windowPixels = someExtent(dice, 1, 5000),
        .optionalUsage = someUsages(dice),
        .hdr = dice.oneIn(2),
        .transparent = dice.oneIn(2),
        .drawsTurned = dice.oneIn(2),
        .pacing =
            dice.pick(std::array{Pacing::smooth, Pacing::punctual, Pacing::responsive, Pacing::fastest}),
        // Some are past 32 bits.
        .memoryBudget =
            (vk::DeviceSize{dice.roll(1, 80)} << 20) + (dice.oneIn(4) ? vk::DeviceSize{1} << 32 : 0),
    };
}

/// A side of 1 is no obstacle.
void makeThin(Dice& dice, SurfaceQuestion& question) {
    vk::SurfaceCapabilitiesKHR& capabilities = question.surface.capabilities;
    vk::Extent2D& window = question.wishes.windowPixels;
    (dice.oneIn(2) ? window.width : window.height) = 1;
    capabilities.minImageExtent = vk::Extent2D{1, 1};
    if (dictatesExtent(capabilities)) {
        capabilities.currentExtent = capabilities.maxImageExtent = window;
    }
}

void varyBudget(Dice& dice, SurfaceQuestion& question) {
    vk::SurfaceCapabilitiesKHR& capabilities = question.surface.capabilities;
    Wishes& wishes = question.wishes;
    // A few images of this size take more bytes than 32 bits can count.
    if (dice.oneIn(6)) {
        capabilities.currentExtent = capabilities.maxImageExtent = someExtent(dice, 16384, 32768);
    }
    // Just enough for some number of images, or one byte less.
    if (dice.oneIn(2)) {
        const vk::Extent2D extent = chooseExtent(capabilities, wishes.windowPixels);
        wishes.memoryBudget = vk::DeviceSize{4} * extent.width * extent.height * dice.roll(1, 6);
        wishes.memoryBudget -= dice.roll(0, 1);
    }
}

} // namespace

SurfaceQuestion makeSurfaceQuestion(const std::string& topic, std::uint32_t seed) {
    Dice dice{seed};
    const std::uint32_t obstacle = topic == "refusal" ? dice.roll(0, 6) : 0;
    SurfaceQuestion question{
        .surface = {.capabilities = makeCapabilities(dice),
                    .formats = makeFormats(dice, obstacle != 1),
                    .presentModes = makeModes(dice)},
        .wishes = makeWishes(dice),
    };
    vk::SurfaceCapabilitiesKHR& capabilities = question.surface.capabilities;
    question.wishes.requiredUsage = someUsages(dice);
    if (obstacle != 2) {
        question.wishes.requiredUsage &= capabilities.supportedUsageFlags;
    }
    if (obstacle == 3) {
        (dice.oneIn(2) ? question.wishes.windowPixels.width : question.wishes.windowPixels.height) = 0;
    }
    if (obstacle == 4) {
        const vk::Extent2D flat = dice.pick(std::array<vk::Extent2D, 3>{{{0, 0}, {120, 0}, {0, 90}}});
        capabilities.minImageExtent = capabilities.maxImageExtent = flat;
        if (dictatesExtent(capabilities)) {
            capabilities.currentExtent = flat;
        }
    }
    if (obstacle == 5) {
        makeThin(dice, question);
    }
    if (topic == "count") {
        varyBudget(dice, question);
    }
    if (topic == "sharing") {
        question.families = {.graphics = dice.roll(0, 3),
                             .present = dice.roll(0, 3),
                             .compute = dice.roll(0, 3),
                             .transfer = dice.roll(0, 3)};
    }
    return question;
}

Wishes makeRealWishes(std::uint32_t seed, vk::Extent2D windowPixels) {
    Dice dice{seed};
    Wishes wishes = makeWishes(dice);
    wishes.windowPixels = windowPixels;
    // Chapter 05's instance lacks the extension for other color spaces.
    wishes.hdr = false;
    return wishes;
}

} // namespace steps
