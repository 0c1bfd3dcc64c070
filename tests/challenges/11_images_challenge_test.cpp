#include "07_commands/clear.hpp"
#include "challenge/panel.hpp"
#include "drawing.hpp"
#include "early_failures.hpp"
#include "offscreen.hpp"
#include "with_gpu.hpp"

#include <set>

namespace steps::test {
namespace {

constexpr const char* chapter = "11_images";
constexpr vk::Extent2D skinSize{.width = 7, .height = 9};
constexpr vk::Extent2D targetSize{.width = 24, .height = 20};

/// Where a pixel of the panel comes from, along one axis.
struct Origin {
    int inSkin = 0;
    /// The same for all pixels of one corner or one repeat.
    int part = 0;
};

std::optional<Origin> originOf(int inPanel, std::uint32_t panelSide, std::uint32_t skinSide, int border) {
    const int toEnd = static_cast<int>(panelSide) - inPanel;
    const int middle = static_cast<int>(skinSide) - 2 * border;
    if (inPanel < 0 || toEnd <= 0) {
        return std::nullopt;
    }
    if (inPanel < border) {
        return Origin{.inSkin = inPanel, .part = -1};
    }
    if (toEnd <= border) {
        return Origin{.inSkin = static_cast<int>(skinSide) - toEnd, .part = -2};
    }
    return Origin{.inSkin = border + (inPanel - border) % middle, .part = (inPanel - border) / middle};
}

Pixel skinPixel(int x, int y) {
    return {.red = 60 + 30 * x, .green = 60 + 20 * y, .blue = 255};
}

/// A blit that reaches outside its images may crash a driver, so it fails the test first.
void failStrayBlits(const Gpu& gpu) {
    static const auto requireInside = [](const auto* regions, std::uint32_t count) {
        require(count > 0, "A blit is recorded with no regions, which Vulkan does not allow.");
        const auto requireWithin = [](const std::string& name, const VkOffset3D* corners,
                                      vk::Extent2D extent) {
            const auto isInside = [&](const VkOffset3D& corner) {
                return static_cast<std::uint32_t>(corner.x) <= extent.width &&
                       static_cast<std::uint32_t>(corner.y) <= extent.height;
            };
            require(compared(isInside(corners[0]) && isInside(corners[1]) && corners[0].z + corners[1].z == 1,
                             "a region's " + name,
                             "two opposite corners within " + shown(extent) + ", with a z of 0 and of 1",
                             shown(corners[0]) + " and " + shown(corners[1])));
        };
        for (const auto& region : std::span{regions, count}) {
            requireWithin("srcOffsets", region.srcOffsets, skinSize);
            requireWithin("dstOffsets", region.dstOffsets, targetSize);
        }
    };
    intercept(dispatcherOf(gpu.device).vkCmdBlitImage,
              [](auto blit, VkCommandBuffer commands, VkImage from, VkImageLayout fromLayout, VkImage to,
                 VkImageLayout toLayout, std::uint32_t count, const VkImageBlit* regions, VkFilter filter) {
                  requireInside(regions, count);
                  blit(commands, from, fromLayout, to, toLayout, count, regions, filter);
              });
    intercept(dispatcherOf(gpu.device).vkCmdBlitImage2,
              [](auto blit, VkCommandBuffer commands, const VkBlitImageInfo2* info) {
                  requireInside(info->pRegions, info->regionCount);
                  blit(commands, info);
              });
}

void requirePanel(const Gpu& gpu, const Skin& skin, vk::Rect2D area) {
    INFO("A panel of " << shown(area.extent) << " at " << shown(area.offset) << ", in a black target of "
                       << shown(targetSize) << ". The skin is " << shown(skinSize) << " with a border of "
                       << skin.border
                       << ", and its pixel at x, y has the red 60 + 30 x and the green 60 + 20 y.");
    const ImageUse use{.stages = vk::PipelineStageFlagBits2::eAllTransfer,
                       .access = blitTarget.access,
                       .layout = blitTarget.layout};
    const Picture picture = drawOffscreen(gpu, targetSize, use, [&](const Frame& frame) {
        recordClear(frame.commands, frame.image, {});
        recordBarrier(frame.commands, vk::MemoryBarrier2{.srcStageMask = use.stages,
                                                         .srcAccessMask = use.access,
                                                         .dstStageMask = use.stages,
                                                         .dstAccessMask = use.access});
        recordPanel(frame.commands, skin, {.target = frame.image, .targetExtent = targetSize, .area = area});
    });
    std::set<std::pair<int, int>> parts;
    std::size_t pixels = 0;
    const Oracle oracle = [&](std::uint32_t x, std::uint32_t y) {
        const auto border = static_cast<int>(skin.border);
        const std::optional<Origin> column =
            originOf(static_cast<int>(x) - area.offset.x, area.extent.width, skinSize.width, border);
        const std::optional<Origin> row =
            originOf(static_cast<int>(y) - area.offset.y, area.extent.height, skinSize.height, border);
        if (!column || !row) {
            return Pixel{};
        }
        parts.emplace(column->part, row->part);
        ++pixels;
        return skinPixel(column->inSkin, row->inSkin);
    };
    require(matchesOracle(picture, oracle, "11_panel"));

    const Trace trace = traceSoFar();
    std::size_t regions = 0;
    double written = 0;
    for (const Call& blit : trace.after(trace.last("vkCmdClearColorImage")).all("vkCmdBlitImage")) {
        for (const Value& region : blit["regions"].items()) {
            const Value corners = region["dstOffsets"];
            ++regions;
            written += std::abs((corners[1]["x"].number() - corners[0]["x"].number()) *
                                (corners[1]["y"].number() - corners[0]["y"].number()));
        }
    }
    require(
        isEqual("the pixels that all regions write together, where none is written twice", written, pixels));
    require(isAtMost("the number of regions, which is one for each part or repeat to be seen", regions,
                     parts.size()));
}

void tryPanels(std::uint32_t border, const std::vector<vk::Rect2D>& areas) {
    withGpuAlone([&](const Gpu& gpu) {
        std::vector<std::uint8_t> bytes;
        for (int index = 0; index < 7 * 9; ++index) {
            const Pixel color = skinPixel(index % 7, index / 7);
            for (const int channel : {color.blue, color.green, color.red, color.alpha}) {
                bytes.push_back(static_cast<std::uint8_t>(channel));
            }
        }
        const Image image = createImage(
            gpu, {.format = vk::Format::eB8G8R8A8Srgb,
                  .extent = skinSize,
                  .usage = vk::ImageUsageFlagBits::eTransferSrc | vk::ImageUsageFlagBits::eTransferDst});
        uploadLayer(gpu, image, 0, std::as_bytes(std::span{bytes}), blitSource);
        failStrayBlits(gpu);
        for (const vk::Rect2D& area : areas) {
            requirePanel(gpu, {.image = image, .border = border}, area);
        }
    });
}

TEST_CASE("the corners appear once, and the rest is repeated between them", "[recordPanel]") {
    const auto note = readLesson(chapter, "Blits");
    tryPanels(2,
              {{{1, 2}, {13, 14}}, {{3, 1}, {7, 9}}, {{2, 1}, {21, 16}}, {{5, 5}, {4, 5}}, {{0, 0}, {4, 4}}});
}

TEST_CASE("a panel is clipped at each edge of the target", "[recordPanel]") {
    const auto note = readLesson(chapter, "Blits");
    tryPanels(2, {{{-1, -4}, {12, 15}},
                  {{15, 9}, {10, 19}},
                  {{-7, -9}, {50, 40}},
                  {{24, 3}, {8, 8}},
                  {{3, -30}, {8, 8}}});
}

TEST_CASE("a skin with no border is only repeated", "[recordPanel]") {
    const auto note = readLesson(chapter, "Blits");
    tryPanels(0, {{{-3, 2}, {20, 11}}, {{4, 4}, {1, 1}}});
}

TEST_CASE("the program draws its panels, and a frame creates nothing", "[recordPanel]") {
    const auto note = readLesson(chapter, "Putting the picture together");
    expect(frameIsSteady(draw("11_images_challenge")));
}

} // namespace
} // namespace steps::test
