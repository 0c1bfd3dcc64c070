// Runs the program on a scene, in a window whose user follows a script, and compares its last frame.
#pragma once

#include "headless_glfw/window_script.hpp"
#include "shared/rubric.hpp"

#include <map>

namespace steps::test {

/// One run of the program.
struct Take {
    /// The kind, for makeScene().
    std::string scene;
    std::uint32_t width = 220;
    std::uint32_t height = 130;
    WindowScript user;
    std::string profile;
    /// Where it is not 0, the simulator ends the program at this frame, before the window is closed.
    std::uint32_t cutAt = 0;

    [[nodiscard]] std::uint32_t lastFrame() const { return cutAt != 0 ? cutAt : user.frames; }
};

/// Each take runs once, however often it is asked about.
class Takes {
public:
    explicit Takes(Visibility visibility) : visibility_{visibility} {}

    const Run& run(const Take& take);
    /// The program showed its frames and no more, and ended well.
    Judgment judgeEnding(const Take& take);
    /// The same, and its last frame has this size.
    Judgment judgeSize(const Take& take, std::uint32_t width, std::uint32_t height);
    /// The same for the scene's own size, and the frame is the oracle's.
    Judgment judgePicture(const Take& take, const std::string& advice);

private:
    Visibility visibility_;
    std::map<std::string, Run> runs_;
};

} // namespace steps::test
