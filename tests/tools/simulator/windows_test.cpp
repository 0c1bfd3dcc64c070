// The capture of real windows, under a program that is not ours.
#include "common/files.hpp"
#include "support/catch.hpp"
#include "support/pictures.hpp"
#include "support/run.hpp"

using namespace steps;
using namespace steps::test;

namespace {

void requireProgram(const std::string& name) {
    if (!runCaptured({.words = {"sh", "-c", "command -v \"$0\"", name}}).succeeded()) {
        skipTest(name + " is not installed.");
    }
}

/// vkcube draws a cube on a gray of 0.2, in whichever format it chose.
void checkCube(const Run& run) {
    REQUIRE(run.exitedWith(0));
    const bool isSrgb = run.trace.last("vkCreateSwapchainKHR")["imageFormat"].text().ends_with("SRGB");
    const Pixel gray = isSrgb ? srgbPixel(0.2, 0.2, 0.2) : Pixel{51, 51, 51};
    const Picture& picture = run.picture();
    CHECK(matchesOracle(
        picture, [&](auto, auto y) { return y < 10 ? std::optional{gray} : std::nullopt; },
        "simulator_window"));
    CHECK(pixelAt(picture, picture.width / 2, picture.height / 2) != gray);
    CHECK(run.trace.count("vkQueuePresentKHR") == 8);
    CHECK(run.trace.count("vkCreateHeadlessSurfaceEXT") == 0);
}

} // namespace

TEST_CASE("an X11 window is captured") {
    requireProgram("xvfb-run");
    requireProgram("vkcube");
    checkCube(
        runObserved({.words = {"xvfb-run", "-a", "vkcube", "--c", "8"}, .environment = withoutValidation()}));
}

TEST_CASE("a Wayland window is captured") {
    requireProgram("weston");
    requireProgram("vkcube");
    const TemporaryFolder runtime;
    // Newer versions of vkcube speak Wayland themselves.
    const std::string script = R"sh(
        weston --backend=headless-backend.so --use-pixman --socket=steps --no-config &
        until [ -S "$XDG_RUNTIME_DIR/steps" ]; do kill -0 $! || exit 1; sleep 0.1; done
        WAYLAND_DISPLAY=steps "$(command -v vkcube-wayland || echo vkcube)" --c 8)sh";
    Environment environment = merged(withoutValidation(), {{"XDG_RUNTIME_DIR", runtime.path()}});
    if (!found::toolchain.empty()) {
        environment["VK_DRIVER_FILES"] = ""; // The pinned lavapipe cannot draw there, and the system's can.
    }
    checkCube(runObserved({.words = {"sh", "-c", script}, .environment = environment}));
}
