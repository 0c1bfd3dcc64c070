// These tests need no display. Where there is a window, it comes from tests/fake_glfw.
#include "03_surface/window.hpp"
#include "common/environment.hpp"
#include "fake_glfw.hpp"
#include "twin.hpp"
#include "vulkan_text.hpp"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

#include <chrono>

namespace steps::test {
namespace {

constexpr const char* chapter = "03_surface";

std::string textOf(vk::Extent2D extent) {
    return std::to_string(extent.width) + 'x' + std::to_string(extent.height);
}

/// Gives a program the stand-in for GLFW, whose screen has two pixels to the unit.
Environment onFakeDesktop() {
    return {
        // LD_PRELOAD itself cannot hold a path with a space.
        {"LD_PRELOAD", "steps_fake_glfw.so"},
        {"LD_LIBRARY_PATH", (buildFolder() / "tests").string() + ':' + getEnvironment("LD_LIBRARY_PATH")},
        // Only its being set matters. Nothing is there.
        {"WAYLAND_DISPLAY", (buildFolder() / "no_such_display").string()},
    };
}

TEST_CASE("a window stays hidden until it is shown, and GLFW ends with it") {
    const auto note = readLesson(chapter, "Opening a window");
    fakeDesktop() = {};
    {
        Window window{Options{}};
        CHECK(fakeDesktop().hasWindow);
        CHECK_FALSE(fakeDesktop().visible);
        window.show();
        CHECK(fakeDesktop().visible);
    }
    CHECK_FALSE(fakeDesktop().hasWindow);
    CHECK_FALSE(fakeDesktop().initialized);
}

TEST_CASE("a window that cannot be opened is an error with GLFW's reason") {
    const auto note = readLesson(chapter, "Opening a window");
    fakeDesktop() = {.opensWindows = false};
    CHECK_THROWS_WITH(Window{Options{}}, containsText("the desktop refused") && containsText("--headless"));
    CHECK_FALSE(fakeDesktop().initialized);
}

TEST_CASE("a display that no driver can draw on is an error that says what to install") {
    const auto note = readLesson(chapter, "The extensions and the surface");
    fakeDesktop() = {.driverCanPresent = false};
    const Window window{Options{}};
    CHECK_THROWS_WITH(window.requiredExtensions(), containsText("mesa-vulkan-drivers"));
}

TEST_CASE("the program enables the extensions that GLFW lists, and makes a surface for the window") {
    const auto note = readLesson(chapter, "The extensions and the surface");
    const Run run = runChapter(chapter, {}, onFakeDesktop());
    INFO(run.outcome.err);
    REQUIRE(run.clean());
    CHECK_THAT(run.outcome.out, containsText("Made a surface for a window"));
    for (const char* name : {"VK_KHR_surface", "VK_EXT_headless_surface", "VK_KHR_device_group_creation"}) {
        CHECK(run.trace.first("vkCreateInstance")["enabledExtensionNames"].has(name));
        CHECK_THAT(run.outcome.out, containsText(name));
    }
}

TEST_CASE("the surface is destroyed before its instance and before its window") {
    const auto note = readLesson(chapter, "The order of destruction");
    const Run run = runChapter(chapter, {}, onFakeDesktop());
    REQUIRE(run.clean());
    CHECK(run.trace.inOrder({"vkCreateHeadlessSurfaceEXT", "vkDestroySurfaceKHR", "vkDestroyInstance"}));
    CHECK_THAT(run.outcome.err, containsText("the window was destroyed after its surface"));
}

TEST_CASE("pixels are turned into window units, at whole and fractional scales") {
    const auto note = readLesson(chapter, "Window units and pixels");
    const vk::Extent2D units{.width = 800, .height = 600};
    CHECK(textOf(toWindowUnits({321, 123}, units, units)) == "321x123");
    CHECK(textOf(toWindowUnits({800, 600}, units, {1600, 1200})) == "400x300");
    CHECK(textOf(toWindowUnits({900, 300}, units, {1200, 900})) == "600x200");
    CHECK(textOf(toWindowUnits({800, 600}, units, {1600, 600})) == "400x600");
    // GLFW refuses a size of 0.
    CHECK(textOf(toWindowUnits({1, 1}, units, {2400, 1800})) == "1x1");
    // 6,000,000 times 800 does not fit in 32 bits.
    CHECK(textOf(toWindowUnits({6'000'000, 2}, units, {1600, 1200})) == "3000000x1");
}

TEST_CASE("a window gets the pixels that were asked for, on any screen") {
    const auto note = readLesson(chapter, "Window units and pixels");
    const int scale = GENERATE(1, 2, 3);
    fakeDesktop() = {.pixelsPerUnit = scale};
    const Window window{Options{.size = {.width = 600, .height = 360}}};
    CAPTURE(scale);
    CHECK(textOf(window.pixelSize()) == "600x360");
    CHECK(textOf(window.unitSize()) == std::to_string(600 / scale) + 'x' + std::to_string(360 / scale));
}

TEST_CASE("on a high-density screen, the program prints two different sizes") {
    const auto note = readLesson(chapter, "Window units and pixels");
    const Run run = runChapter(chapter, {"--size", "640x360"}, onFakeDesktop());
    REQUIRE(run.clean());
    CHECK_THAT(run.outcome.out, containsText("Size in window units: 320x180\n"));
    CHECK_THAT(run.outcome.out, containsText("Size in pixels: 640x360\n"));
}

TEST_CASE("a minimized window has no pixels, and a flat one has no area") {
    const auto note = readLesson(chapter, "Window units and pixels");
    fakeDesktop() = {};
    const Window window{Options{}};
    fakeDesktop().minimized = true;
    CHECK(textOf(window.pixelSize()) == "0x0");
    CHECK(hasArea({1, 1}));
    CHECK_FALSE(hasArea({120, 0}));
    CHECK_FALSE(hasArea({0, 120}));
}

TEST_CASE("Esc closes the window once events are handled, by polling or by waiting") {
    const auto note = readLesson(chapter, "Events");
    fakeDesktop() = {.pressedKey = GLFW_KEY_SPACE};
    Window window{Options{}};
    window.pollEvents();
    CHECK(window.isOpen());

    fakeDesktop().pressedKey = GLFW_KEY_ESCAPE;
    const bool waits = GENERATE(false, true);
    if (waits) {
        window.waitForEvents();
    } else {
        window.pollEvents();
    }
    CHECK_FALSE(window.isOpen());
    CHECK(fakeDesktop().slept == waits);
}

TEST_CASE("a headless window never starts GLFW, stays open, and waits without spinning") {
    const auto note = readLesson(chapter, "Running with no window");
    fakeDesktop() = {};
    Window window{Options{.headless = true}};
    window.show();
    const auto start = std::chrono::steady_clock::now();
    window.waitForEvents();
    CHECK(std::chrono::steady_clock::now() - start >= std::chrono::milliseconds{1});
    CHECK(window.isOpen());
    CHECK_FALSE(fakeDesktop().initialized);
    CHECK_FALSE(fakeDesktop().visible);
}

TEST_CASE("a headless run makes a headless surface, and a unit is a pixel") {
    const auto note = readLesson(chapter, "Running with no window");
    const std::string size = GENERATE("321x123", "1x1");
    const Run run = runChapter(chapter, {"--size", size});
    REQUIRE(run.clean());
    CHECK(run.trace.inOrder({"vkCreateHeadlessSurfaceEXT", "vkDestroySurfaceKHR", "vkDestroyInstance"}));
    CHECK_THAT(run.outcome.out, containsText("Made a surface without a window"));
    CHECK_THAT(run.outcome.out, containsText("Size in window units: " + size + '\n'));
    CHECK_THAT(run.outcome.out, containsText("Size in pixels: " + size + '\n'));
}

TEST_CASE("with no display, the program goes headless by itself and says so") {
    const auto note = readLesson(chapter, "Running with no window");
    // No layer is forced on, so the program also has to load the simulator itself.
    const Run run =
        runChapter(chapter, {"--validation", "on"}, {{"DISPLAY", ""}, {"VK_INSTANCE_LAYERS", ""}});
    REQUIRE(run.clean());
    CHECK_THAT(run.outcome.err, containsText("so this run is headless"));
    CHECK(run.trace.count("vkCreateHeadlessSurfaceEXT") == 1);
}

TEST_CASE("the C twin makes the same surface") {
    const auto note = readLesson(chapter, "The extensions and the surface");
    checkTwinPrintsTheSame(chapter, {"VK_KHR_surface", "VK_EXT_headless_surface", "Size in pixels"});
    const Run run = runTwin(chapter, {"--size", "640x360"}, onFakeDesktop());
    REQUIRE(run.clean());
    CHECK_THAT(run.outcome.out, containsText("Size in window units: 320x180\nSize in pixels: 640x360\n"));
    CHECK_THAT(run.outcome.err, containsText("the window was destroyed after its surface"));
}

} // namespace
} // namespace steps::test
