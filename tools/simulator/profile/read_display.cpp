#include "profile/readers.hpp"

#include <algorithm>

namespace steps::simulator {
namespace {

VkSurfaceFormatKHR readSurfaceFormat(const Fields& fields) {
    fields.allowOnly({"format", "color_space"});
    const auto format = static_cast<VkFormat>(readEnum(fields, "format", formatNames));
    if (std::ranges::count(displayFormats, format) == 0) {
        fields.fail("format", "must be RGBA or BGRA in 8 bits, UNORM in 10 bits, or R16G16B16A16_SFLOAT");
    }
    return {.format = format,
            .colorSpace = static_cast<VkColorSpaceKHR>(
                readEnum(fields, "color_space", {"VkColorSpaceKHR", "VK_COLOR_SPACE_"}))};
}

void readImageCounts(const Fields& fields, DisplayProfile& display) {
    constexpr std::int64_t most = 16;
    display.minImages = readCount(fields, "min_images", 1, most);
    display.maxImages = readCount(fields, "max_images", 0, most);
    display.images = readCount(fields, "images", 1, most).value_or(0);
    if (display.maxImages > 0U &&
        (!display.minImages || *display.maxImages < std::max(*display.minImages, display.images))) {
        fields.fail("max_images", "needs a min_images, and must be 0 or no less than that and images");
    }
}

void readRefresh(const Fields& fields, DisplayProfile& display) {
    display.refreshHertz = readCount(fields, "refresh_hertz", 1, 1000).value_or(0);
    for (const toml::node& item :
         fields.list("frame_milliseconds", toml::node_type::integer, "whole numbers")) {
        const std::int64_t time = item.as_integer()->get();
        if (time < 1 || time > 10'000) {
            fields.fail("frame_milliseconds", "must hold numbers from 1 to 10000");
        }
        display.frameMilliseconds.push_back(static_cast<std::uint32_t>(time));
    }
    if ((display.refreshHertz == 0) != display.frameMilliseconds.empty()) {
        fields.fail("refresh_hertz", "and frame_milliseconds must be given together");
    }
}

} // namespace

DisplayProfile readDisplay(const Fields& fields) {
    fields.allowOnly({"current_extent", "scales", "min_images", "max_images", "images", "formats",
                      "present_modes", "composite_alpha", "usage", "transfers", "rotation", "holds_images",
                      "restless", "resizes", "keeps_x11_extent", "needs_window", "refresh_hertz",
                      "frame_milliseconds"});
    DisplayProfile display{
        .hasCurrentExtent = readBoolean(fields, "current_extent", true),
        .keepsX11Extent = readBoolean(fields, "keeps_x11_extent"),
        .scales = readBoolean(fields, "scales"),
        .compositeAlpha =
            readFlags(fields, "composite_alpha", {"VkCompositeAlphaFlagBitsKHR", "VK_COMPOSITE_ALPHA_"}),
        .usage = readFlags(fields, "usage", {"VkImageUsageFlagBits", "VK_IMAGE_USAGE_"}),
        .holdsImages = readBoolean(fields, "holds_images"),
        .resizes = readBoolean(fields, "resizes") || readBoolean(fields, "restless"),
        .minimizes = readBoolean(fields, "restless"),
        .needsWindow = readBoolean(fields, "needs_window"),
    };
    if (!readBoolean(fields, "transfers", true)) {
        display.transfers = 0;
    }
    readImageCounts(fields, display);
    readRefresh(fields, display);
    if (fields.table.contains("composite_alpha") && display.compositeAlpha == 0) {
        fields.fail("composite_alpha", "needs one mode or more");
    }
    if (display.resizes && (!display.hasCurrentExtent || display.scales)) {
        fields.fail(display.minimizes ? "restless" : "resizes",
                    "needs a display that has a current extent and does not scale");
    }

    for (const Fields& format : fields.tables("formats")) {
        display.formats.push_back(readSurfaceFormat(format));
    }
    if (fields.table.contains("formats") &&
        std::ranges::count(display.formats, VK_COLOR_SPACE_SRGB_NONLINEAR_KHR,
                           &VkSurfaceFormatKHR::colorSpace) == 0) {
        fields.fail("formats", "needs one in the color space SRGB_NONLINEAR");
    }

    for (const std::uint32_t mode :
         readEnums(fields, "present_modes", {"VkPresentModeKHR", "VK_PRESENT_MODE_"})) {
        if (mode > VK_PRESENT_MODE_FIFO_RELAXED_KHR) {
            fields.fail("present_modes", "may hold only FIFO, FIFO_RELAXED, MAILBOX and IMMEDIATE");
        }
        display.presentModes.push_back(static_cast<VkPresentModeKHR>(mode));
    }
    if (fields.table.contains("present_modes") &&
        std::ranges::count(display.presentModes, VK_PRESENT_MODE_FIFO_KHR) == 0) {
        fields.fail("present_modes", "needs FIFO, which every surface has");
    }

    const std::uint32_t degrees = readCount(fields, "rotation", 0, 270).value_or(0);
    if (degrees % 90 != 0) {
        fields.fail("rotation", "must be 0, 90, 180 or 270");
    }
    display.transform = static_cast<VkSurfaceTransformFlagBitsKHR>(1U << (degrees / 90));
    return display;
}

} // namespace steps::simulator
