// A stand-in for GLFW, so that window code can be tested with no display, on screens that we describe.
// Its surfaces are the simulator's headless ones.
#pragma once

namespace steps::test {

struct FakeDesktop {
    // What a test describes.
    int pixelsPerUnit = 2;
    bool opensWindows = true;
    bool driverCanPresent = true;
    bool minimized = false;
    /// The VkResult that making a surface fails with, or 0.
    int surfaceError = 0;
    /// A key that the program receives when it next handles events, or 0.
    int pressedKey = 0;

    // What the program has done.
    bool initialized = false;
    bool hasWindow = false;
    bool visible = false;
    bool slept = false;
    bool madeSurface = false;
    /// The real GLFW would crash.
    bool passedNullWindow = false;
};

FakeDesktop& fakeDesktop();

} // namespace steps::test
