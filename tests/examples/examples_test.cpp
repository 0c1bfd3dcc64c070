// Each example runs to its own end on every simulated GPU. tests/examples/test_examples.py has real windows.
#include "headless_glfw/window_script.hpp"
#include "oracles/rays.hpp"
#include "oracles/scene.hpp"
#include "profile/profile.hpp"
#include "support/expect.hpp"
#include "support/run.hpp"
#include "support/srgb.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace steps::test {
namespace {

Run runExample(const std::string& name, const Environment& environment) {
    return runObserved(
        {.words = {(buildFolder() / "examples" / name / name).string()}, .environment = environment});
}

/// Six frames are enough for every disturbance of a window.
constexpr WindowScript smallWindow{
    .frames = 6, .firstWidth = 140, .firstHeight = 150, .newWidth = 163, .newHeight = 121};

/// Gives `check` the last frame on each profile.
void onEveryProfile(const std::string& name,
                    const std::function<void(const Picture&, const std::string&)>& check) {
    for (const std::string& profile : simulator::profileNames()) {
        INFO("On the simulated GPU " << profile);
        const Run run = runExample(name, inHeadlessWindow(smallWindow, profile));
        expect(run.clean());
        REQUIRE(run.trace.count("vkDestroyInstance") == 1);
        // Two profiles choose the size themselves.
        const Value size = run.trace.last(
            "vkGetPhysicalDeviceSurfaceCapabilitiesKHR")["surfaceCapabilities"]["currentExtent"];
        const bool isDictated = profile == "restless" || profile == "minimized";
        CHECK(run.picture().width == (isDictated ? size["width"].number() : smallWindow.newWidth));
        CHECK(run.picture().height == (isDictated ? size["height"].number() : smallWindow.newHeight));
        check(run.picture(), fmt::format("example-{}-on-{}", name, profile));
    }
}

Picture chapter14(std::uint32_t width, std::uint32_t height) {
    return runChapter("14_graphics_pipeline",
                      {"--frames", "1", "--size", fmt::format("{}x{}", width, height)})
        .picture();
}

TEST_CASE("the triangle has chapter 14's pixels") {
    const Run run = runExample("triangle", inHeadlessWindow({.frames = 1}));
    expect(run.clean());
    expect(matchesPicture(run.picture(), chapter14(800, 600), "example-triangle", {.channel = 0}));
}

TEST_CASE("the triangle is clean and right on every simulated GPU") {
    Picture expected;
    onEveryProfile("triangle", [&](const Picture& picture, const std::string& name) {
        if (picture.width != expected.width || picture.height != expected.height) {
            expected = chapter14(picture.width, picture.height);
        }
        expect(matchesPicture(picture, expected, name));
    });
}

TEST_CASE("the triangle survives a resize while its swapchain is being created") {
    const Environment racing{{"VKSTEPS_FAIL", "vkCreateSwapchainKHR:2:VK_ERROR_OUT_OF_DATE_KHR"}};
    const Run run = runExample("triangle", merged(inHeadlessWindow(smallWindow), racing));
    expect(run.clean());
    CHECK(run.picture().width == smallWindow.newWidth);
}

TEST_CASE("the triangle ends with a message and no finding where a call fails in the middle of a frame") {
    const Environment failing{{"VKSTEPS_FAIL", "vkAcquireNextImageKHR:3:VK_ERROR_SURFACE_LOST_KHR"}};
    const Run run = runExample("triangle", merged(inHeadlessWindow(smallWindow, "lagging"), failing));
    expect(run.exitedWith(1));
    expect(run.findings.silent());
    CHECK(run.outcome.err.find("ErrorSurfaceLostKHR") != std::string::npos);
}

/// The lesson's staircase, by the rows of its texture.
Vec staircaseAt(double u, double v) {
    constexpr std::array rows{"........", "......do", "......od", "....dodo",
                              "....odod", "..dododo", "..ododod", "dodododo"};
    const auto index = [](double share) { return std::clamp(static_cast<int>(8 * share), 0, 7); };
    const auto light = [](int red, int green, int blue) {
        return Vec{lightOf(red), lightOf(green), lightOf(blue)};
    };
    const char texel = rows.at(index(v))[index(u)];
    return texel == '.' ? light(110, 180, 240) : texel == 'o' ? light(250, 170, 70) : light(210, 90, 50);
}

/// Casts a ray at the cube as it is after so many degrees of its turn.
Scene cubeScene(const Picture& picture, double degrees) {
    const Viewer viewer{.yaw = std::atan2(3, 4) * 360 / wholeTurn,
                        .pitch = std::atan2(2.5, 5) * 360 / wholeTurn,
                        .distance = length({3, 2.5, 4})};
    const Box cube{.size = {2, 2, 2}, .angle = degrees * wholeTurn / 360, .axis = {0, 1, 0}};
    return [=, &picture](double x, double y) {
        const Ray ray = viewer.rayThrough(picture, x, y);
        const std::optional<Hit> hit = hitBox(ray, cube);
        if (!hit) {
            return nightLight;
        }
        // The camera is above the cube, and so never sees its bottom.
        const Vec up =
            hit->normal.y > 0.5 ? Vec{-std::sin(cube.angle), 0, -std::cos(cube.angle)} : Vec{0, 1, 0};
        const Vec place = ray.from + hit->depth * ray.along;
        const double light = 0.15 + 0.85 * std::max(0.0, dot(hit->normal, unit({1, 3, 2})));
        return light * staircaseAt((1 + dot(place, cross(up, hit->normal))) / 2, (1 - dot(place, up)) / 2);
    };
}

TEST_CASE("the cube is clean and right on every simulated GPU") {
    onEveryProfile("cube", [](const Picture& picture, const std::string& name) {
        expect(matchesScene(picture, cubeScene(picture, smallWindow.frames - 1), name));
    });
}

TEST_CASE("the cube has a depth test, though culling alone would give the same picture") {
    const Run run = runExample("cube", inHeadlessWindow(smallWindow));
    const Value depth = run.trace.first("vkCreateGraphicsPipelines")["createInfos"][0]["depthStencilState"];
    CHECK(depth["depthTestEnable"] == true);
    CHECK(depth["depthWriteEnable"] == true);
    CHECK(depth["depthCompareOp"] == "VK_COMPARE_OP_LESS");
    CHECK(!run.trace.last("vkCmdBeginRendering")["depthAttachment"]["imageView"].isNull());
}

TEST_CASE("a frame of the cube is not changed by those that are recorded while it waits") {
    WindowScript longer = smallWindow;
    longer.frames = 130;
    const Run run =
        runExample("cube", merged(inHeadlessWindow(longer, "lagging"), {{"VKSTEPS_FRAMES", "121"}}));
    expect(run.clean());
    expect(matchesScene(run.picture(), cubeScene(run.picture(), 120), "example-cube-overtaken"));
}

TEST_CASE("compute is clean and right on every simulated GPU") {
    std::string expected;
    int record = 0;
    int total = 0;
    for (int start = 1; start <= 1000; ++start) {
        int steps = 0;
        for (std::int64_t number = start; number != 1; ++steps) {
            number = (number & 1) != 0 ? 3 * number + 1 : number >> 1;
        }
        expected += steps > record ? fmt::format("Steps from {}: {}\n", start, steps) : "";
        record = std::max(record, steps);
        total += steps;
    }
    expected += fmt::format("Steps in all: {}\n", total);
    for (const std::string& profile : simulator::profileNames()) {
        INFO("On the simulated GPU " << profile);
        const Run run = runExample("compute", {{"VKSTEPS_PROFILE", profile}});
        expect(run.clean());
        CHECK(run.outcome.out.substr(run.outcome.out.find('\n') + 1) == expected);
    }
}

} // namespace
} // namespace steps::test
