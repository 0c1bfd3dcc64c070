#include "headless_glfw/window_script.hpp"

#include "common/environment.hpp"
#include "common/error.hpp"

#include <fmt/format.h>

namespace steps::test {

Environment inHeadlessWindow(const WindowScript& script, const std::string& profile) {
#ifndef __linux__
    throw Unsupported{"these tests put a stand-in in the place of GLFW, which works only on Linux."};
#endif
    // These two profiles give the surface sizes of their own.
    const bool followsSurface = profile == "restless" || profile == "minimized";
    const std::string libraries = getEnvironment("LD_LIBRARY_PATH");
    return {
        // LD_PRELOAD cannot hold a path with a space in it.
        {"LD_PRELOAD", "steps_headless_glfw.so"},
        {"LD_LIBRARY_PATH", (buildFolder() / "layers").string() + (libraries.empty() ? "" : ':' + libraries)},
        {"STEPS_WINDOW_SCRIPT",
         fmt::format("{} {} {} {} {} {} {:d}", script.frames, script.pixelsPerUnit, script.firstWidth,
                     script.firstHeight, script.newWidth, script.newHeight, followsSurface)},
        {"VKSTEPS_PROFILE", profile},
        {"VKSTEPS_FRAMES", std::to_string(script.frames + 5)},
    };
}

} // namespace steps::test
