// These tests need no display. Where there is a window, it comes from tests/fake_glfw.
#include "01_instance/instance.hpp"
#include "03_surface/window.hpp"
#include "common/environment.hpp"
#include "common/error.hpp"
#include "fake_glfw.hpp"
#include "names.hpp"
#include "support/expect.hpp"
#include "twin.hpp"
#include "vulkan_text.hpp"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <fmt/format.h>

#include <cctype>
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

constexpr const char* nullWindow =
    "In a headless run, handle_ is null, and it was passed to GLFW. That would crash.";

/// The message of the Error that `attempt` has to throw.
std::string errorFrom(const std::string& what, const std::function<void()>& attempt) {
    std::string outcome = "nothing was thrown";
    try {
        attempt();
    } catch (const std::exception& error) {
        if (std::string_view{error.what()}.starts_with("not written yet")) {
            throw;
        }
        if (dynamic_cast<const Error*>(&error) != nullptr) {
            return error.what();
        }
        outcome = "an exception of another type: " + shown(error.what());
    }
    require(compared(false, what, "an Error is thrown", outcome));
    return {};
}

/// Gives `body` an instance with the simulator's headless surfaces, and returns the calls that were made.
Trace withInstance(const std::function<void(const vk::raii::Instance&)>& body) {
    const Observer observer;
    {
        // The programs below run under validation, which is slow to start.
        const ScopedEnvironment scope{observer.environment(withoutValidation())};
        const vk::raii::Context context;
        body(createInstance(context, {.extensions = {"VK_KHR_surface", "VK_EXT_headless_surface"}}));
    }
    return observer.trace();
}

void expectOwnedSurface(const Options& options) {
    const Trace trace = withInstance([&](const vk::raii::Instance& instance) {
        const Window window{options};
        const vk::raii::SurfaceKHR surface = window.createSurface(instance);
        expect(!fakeDesktop().passedNullWindow, nullWindow);
        expect(static_cast<bool>(*surface), "createSurface returned an owner that holds no surface.");
        expect(isEqual("the calls to vkDestroySurfaceKHR, while the result of createSurface still lives",
                       Trace::read(getEnvironment("VKSTEPS_TRACE")).count("vkDestroySurfaceKHR"), 0));
    });
    expect(isEqual("the number of surfaces that were made", trace.count("vkCreateHeadlessSurfaceEXT"), 1));
    expect(isEqual("the calls to vkDestroySurfaceKHR, once the result of createSurface is gone",
                   trace.count("vkDestroySurfaceKHR"), 1));
}

TEST_CASE("a headless surface needs the general extension and its own", "[Window::requiredExtensions]") {
    const auto note = readLesson(chapter, "Running with no window");
    fakeDesktop() = {};
    INFO("The run is headless, so handle_ is null, and GLFW has not been started.");
    const Names names = namesIn(Window{Options{.headless = true}}.requiredExtensions());
    const Names needed{"VK_KHR_surface", "VK_EXT_headless_surface"};
    for (const std::string& name : needed) {
        require(includes("the extensions for a headless surface", names, name));
    }
    prefer(names == needed,
           fmt::format("A headless surface needs only {}, and requiredExtensions returns {}. The "
                       "program will not start where one of the others is missing.",
                       shown(needed), shown(names)));
    expect(!fakeDesktop().initialized, "GLFW was started in a headless run, where there may be no display.");
}

TEST_CASE("a headless surface is made without GLFW, and has an owner", "[Window::createSurface]") {
    const auto note = readLesson(chapter, "The extensions and the surface");
    fakeDesktop() = {};
    INFO("The run is headless, so handle_ is null, and GLFW has not been started.");
    expectOwnedSurface({.headless = true});
}

TEST_CASE("a headless window has the size that it was given", "[Window::pixelSize]") {
    const auto note = readLesson(chapter, "Running with no window");
    fakeDesktop() = {};
    for (const vk::Extent2D size : {vk::Extent2D{321, 123}, vk::Extent2D{1, 40000}}) {
        const vk::Extent2D pixels = Window{Options{.size = size, .headless = true}}.pixelSize();
        require(!fakeDesktop().passedNullWindow, nullWindow);
        expect(isEqual("the size in pixels of a headless window", pixels, size));
    }
}

TEST_CASE("a window's size is in pixels, on any screen and after a resize", "[Window::pixelSize]") {
    const auto note = readLesson(chapter, "Window units and pixels");
    for (const std::uint32_t scale : {1u, 2u, 3u}) {
        fakeDesktop() = {.pixelsPerUnit = static_cast<int>(scale)};
        const Window window{Options{}};
        for (const vk::Extent2D units : {vk::Extent2D{300, 200}, vk::Extent2D{7, 90}, vk::Extent2D{120, 0}}) {
            glfwSetWindowSize(window.handle(), static_cast<int>(units.width), static_cast<int>(units.height));
            const vk::Extent2D pixels = window.pixelSize();
            // One side of 0 is as good as two.
            require(compared(
                hasArea(units) ? pixels == vk::Extent2D{units.width * scale, units.height * scale}
                               : !hasArea(pixels),
                fmt::format("the size in pixels of a window of {} units, with {} pixel(s) to the unit",
                            shown(units), scale),
                fmt::format("{}x{}", units.width * scale, units.height * scale), shown(pixels)));
        }
    }
}

TEST_CASE("a minimized window has no pixels, until it is restored", "[Window::pixelSize]") {
    const auto note = readLesson(chapter, "Window units and pixels");
    fakeDesktop() = {};
    const Window window{Options{.size = {.width = 600, .height = 360}}};
    fakeDesktop().minimized = true;
    expect(isEqual("the size in pixels of a minimized window, whose framebuffer keeps its size as on X11",
                   window.pixelSize(), vk::Extent2D{}));
    fakeDesktop().minimized = false;
    expect(isEqual("the size in pixels once the window is restored", window.pixelSize(),
                   vk::Extent2D{600, 360}));
}

TEST_CASE("a window needs every extension that GLFW lists", "[Window::requiredExtensions]") {
    const auto note = readLesson(chapter, "The extensions and the surface");
    fakeDesktop() = {};
    const Window window{Options{}};
    std::uint32_t count = 0;
    const char** listed = glfwGetRequiredInstanceExtensions(&count);
    expect(isEqual("the extensions for a window, which only GLFW knows", namesIn(window.requiredExtensions()),
                   namesIn(count, listed)));
}

TEST_CASE("a display that no driver can draw on is an error that says what to install",
          "[Window::requiredExtensions]") {
    const auto note = readLesson(chapter, "The extensions and the surface");
    fakeDesktop() = {.driverCanPresent = false};
    const Window window{Options{}};
    std::string message = errorFrom("what happens where glfwGetRequiredInstanceExtensions returns null",
                                    [&] { static_cast<void>(window.requiredExtensions()); });
    message.erase(message.find_last_not_of(" \n") + 1);
    expect(compared(message.ends_with(driverAdvice), "the Error's message", "to end with driverAdvice",
                    shown(message)));
}

TEST_CASE("a window's surface comes from GLFW, and has an owner", "[Window::createSurface]") {
    const auto note = readLesson(chapter, "The extensions and the surface");
    fakeDesktop() = {};
    expectOwnedSurface({});
    expect(fakeDesktop().madeSurface,
           "There is a window, but glfwCreateWindowSurface was not called for it.");
}

TEST_CASE("a surface that GLFW cannot make is an error that suggests --headless", "[Window::createSurface]") {
    const auto note = readLesson(chapter, "The extensions and the surface");
    withInstance([](const vk::raii::Instance& instance) {
        for (const vk::Result result :
             {vk::Result::eErrorInitializationFailed, vk::Result::eErrorExtensionNotPresent,
              vk::Result::eErrorNativeWindowInUseKHR}) {
            fakeDesktop() = {.surfaceError = static_cast<int>(result)};
            const Window window{Options{}};
            std::string message =
                errorFrom("what happens where glfwCreateWindowSurface returns " + shown(result),
                          [&] { static_cast<void>(window.createSurface(instance)); });
            std::ranges::transform(message, message.begin(),
                                   [](unsigned char letter) { return std::tolower(letter); });
            require(hasText("the Error's message, in small letters", message, "cannot make a surface"));
            require(hasText("the Error's message, in small letters", message, "--headless"));
        }
    });
}

TEST_CASE("the program is clean in a window on a high-density screen",
          "[Window::requiredExtensions][Window::createSurface][Window::pixelSize]") {
    const auto note = readLesson(chapter, "The extensions and the surface");
    const Run run = runChapter(chapter, {"--size", "640x360"}, onFakeDesktop());
    require(run.clean());
    expect(hasText("the program's output", run.outcome.out, "Size in pixels: 640x360\n"));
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

TEST_CASE("a flat window has no area") {
    const auto note = readLesson(chapter, "Window units and pixels");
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
