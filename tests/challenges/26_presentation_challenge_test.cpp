#include "14_graphics_pipeline/rendering.hpp"
#include "challenge/carousel.hpp"
#include "drawing.hpp"
#include "offscreen.hpp"
#include "with_gpu.hpp"

#include <fmt/format.h>

namespace steps::test {
namespace {

constexpr const char* chapter = "26_presentation";

/// For an upright screen of 96x64, whose cards are 25x41 and 28 apart.
Pixel carouselAt(int x, int y, int slid) {
    const int number = (x - 6 + slid) / 28;
    const int across = (x - 6 + slid) % 28;
    const int down = y - 8;
    if (x < 6 || x >= 6 + 73 || down < 0 || down >= 41 || across >= 25) {
        return srgbPixel(nightLight.x, nightLight.y, nightLight.z);
    }
    const std::array<Vec, 3> skies{{{0.1, 0.4, 0.9}, {0.9, 0.3, 0.1}, {0.5, 0.15, 0.7}}};
    const bool isSun = (across - 16) * (across - 16) + (down - 10) * (down - 10) < 16;
    const Vec color = down > 20 + std::abs(across - 8) ? Vec{0.03, 0.25, 0.08}
                      : isSun                          ? Vec{1, 0.9, 0.4}
                                                       : skies.at(number % 3);
    const Vec light = std::pow(1 - 0.45 * (x + 2 * y) / 160, 2) * color;
    return srgbPixel(light.x, light.y, light.z);
}

TEST_CASE("the viewport and the scissor turn with the screen", "[placeCard]") {
    const auto note = readLesson(chapter, "Pre-rotation");
    const std::array viewports{"-7, 12, 30x20", "28, -7, 20x30", "77, 28, 30x20", "12, 77, 20x30"};
    const std::array scissors{"5, 10, 80x35", "15, 5, 35x80", "15, 15, 80x35", "10, 15, 35x80"};
    withGpuAlone([&](const Gpu& gpu) {
        for (std::uint32_t turns = 0; turns < 4; ++turns) {
            INFO("On an upright screen of 100x60, after " << turns
                                                          << " quarter turn(s). Each is x, y and size:");
            const Commands commands = createCommands(gpu);
            recordOnce(commands.buffer, [&](const auto& buffer) {
                placeCard(buffer, {{-7, 12}, {30, 20}}, {{5, 10}, {80, 35}},
                          turns % 2 == 0 ? vk::Extent2D{100, 60} : vk::Extent2D{60, 100}, turns);
            });
            const Trace trace = traceSoFar();
            const Trace calls = trace.after(trace.last("vkBeginCommandBuffer"));
            const auto inWords = [](const Value& corner, const Value& size) {
                return fmt::format("{:g}, {:g}, {:g}x{:g}", corner["x"].number() + 0.0,
                                   corner["y"].number() + 0.0, size["width"].number(),
                                   size["height"].number());
            };
            const Value viewport = calls.last("vkCmdSetViewport")["viewports"][0];
            const Value scissor = calls.last("vkCmdSetScissor")["scissors"][0];
            require(isEqual("the viewport for a card at -7, 12, 30x20", inWords(viewport, viewport),
                            viewports.at(turns)));
            require(isEqual("the viewport's minDepth and maxDepth",
                            std::pair{viewport["minDepth"].number(), viewport["maxDepth"].number()},
                            std::pair{0.0, 1.0}));
            require(isEqual("the scissor for a strip at 5, 10, 80x35",
                            inWords(scissor["offset"], scissor["extent"]), scissors.at(turns)));
        }
    });
}

TEST_CASE("the lamp is in the top left corner of the upright screen, after any turn", "[uprightPixel]") {
    const auto note = readLesson(chapter, "Pre-rotation");
    withGpuAlone([](const Gpu& gpu) {
        const Carousel carousel{gpu, offscreenFormat};
        const auto drawUpright = [&](std::uint32_t turns) {
            const Picture turned =
                drawOffscreen(gpu, turns % 2 == 0 ? vk::Extent2D{96, 64} : vk::Extent2D{64, 96}, colorTarget,
                              [&](const Frame& frame) { carousel.record(frame, turns, 41); });
            Picture upright{.width = 96, .height = 64};
            upright.bytes.reserve(turned.bytes.size());
            for (std::ptrdiff_t y = 0; y < 64; ++y) {
                for (std::ptrdiff_t x = 0; x < 96; ++x) {
                    const std::array places{96 * y + x, 64 * x + 63 - y, 96 * (63 - y) + 95 - x,
                                            64 * (95 - x) + y};
                    std::copy_n(turned.bytes.begin() + 4 * places.at(turns), 4,
                                std::back_inserter(upright.bytes));
                }
            }
            return upright;
        };
        const Picture unturned = drawUpright(0);
        require(matchesOracle(unturned, [](int x, int y) { return carouselAt(x, y, 41); }, "26_carousel"));
        for (std::uint32_t turns = 1; turns < 4; ++turns) {
            INFO("After " << turns
                          << " quarter turn(s), as the user sees it. The last column of an image is its "
                             "width minus 1.");
            require(matchesPicture(drawUpright(turns), unturned, "26_carousel_turned", {.channel = 0}));
        }
    });
}

TEST_CASE("a phone that is held sideways shows the carousel upright", "[placeCard][uprightPixel]") {
    const auto note = readLesson(chapter, "Pre-rotation");
    const Run run = draw("26_presentation_challenge", {"--size", "96x64", "--simulate", "mobile"});
    expect(
        matchesOracle(run.picture(), [](int x, int y) { return carouselAt(x, y, 2); }, "26_carousel_phone"));
}

} // namespace
} // namespace steps::test
