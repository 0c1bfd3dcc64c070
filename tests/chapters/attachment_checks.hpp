// What the tests of chapters 22 and 23 share.
#pragma once

#include "pretend.hpp"
#include "support/barriers.hpp"

namespace steps::test {

/// The image that a view in the trace shows.
inline Value imageOfView(const Trace& trace, const Value& view) {
    return trace.whole().with("view", view).first("vkCreateImageView")["image"];
}

inline std::string rectangleInWords(const Value& rectangle) {
    return rectangle["extent"]["width"].json() + 'x' + rectangle["extent"]["height"].json() + " at (" +
           rectangle["offset"]["x"].json() + ", " + rectangle["offset"]["y"].json() + ')';
}

inline Verdict isRectangle(const std::string& what, const Value& actual, vk::Rect2D expected) {
    const std::string wanted = shown(expected.extent) + " at " + shown(expected.offset);
    return compared(rectangleInWords(actual) == wanted, what, wanted, rectangleInWords(actual));
}

/// Where the GPU has another depth format, it has no D32 any more, so that code which assumes D32 fails.
inline void pretendOtherDepthFormat(const Gpu& gpu) {
    const vk::FormatProperties other = gpu.physicalDevice.getFormatProperties(vk::Format::eX8D24UnormPack32);
    if (!(other.optimalTilingFeatures & vk::FormatFeatureFlagBits::eDepthStencilAttachment)) {
        return;
    }
    static PFN_vkGetPhysicalDeviceFormatProperties ask = nullptr;
    ask = std::exchange(functionsOf(gpu).vkGetPhysicalDeviceFormatProperties,
                        [](VkPhysicalDevice device, VkFormat format, VkFormatProperties* answer) {
                            ask(device, format, answer);
                            if (format == VK_FORMAT_D32_SFLOAT) {
                                *answer = {};
                            }
                        });
}

} // namespace steps::test
