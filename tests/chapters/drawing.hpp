// What the tests of chapters 15 on share.
#pragma once

#include "oracles/scene.hpp"
#include "support/expect.hpp"
#include "support/run.hpp"

#include <algorithm>

namespace steps::test {

using Words = std::vector<std::string>;

/// Runs a chapter for three frames, at 200x150 unless `flags` give a size, and requires a clean end.
inline Run draw(const std::string& chapter, Words flags = {}, const Environment& environment = {}) {
    if (std::ranges::count(flags, "--size") == 0) {
        flags.insert(flags.end(), {"--size", "200x150"});
    }
    flags.insert(flags.end(), {"--frames", "3"});
    Run run = runChapter(chapter, std::move(flags), environment);
    skipIfUnsupported(run);
    require(run.clean());
    return run;
}

/// When the last frame of draw() is drawn.
inline const double drawnAt = secondsAt(3);

/// A profile of the test's own. `gpu` is the body of its [gpu] table.
class MadeUpGpu {
public:
    explicit MadeUpGpu(const std::string& gpu) { writeFile(file(), "version = 1\n[gpu]\n" + gpu + '\n'); }
    [[nodiscard]] std::string file() const { return (folder_.path() / "made_up.toml").string(); }

private:
    TemporaryFolder folder_;
};

/// The last frame makes nothing new, changes no descriptor, and never waits for the GPU to be idle.
inline Verdict frameIsSteady(const Run& run) {
    const Trace calls = run.trace.frames().back().all(
        "vkCreate*|vkAllocate*|vkUpdateDescriptorSets|vkQueueWaitIdle|vkDeviceWaitIdle");
    return {calls.empty(), calls.empty() ? "the frame is steady" : "a steady frame calls " + calls[0].name};
}

/// Drivers differ on edges, so a stored picture allows one pixel in fifty to differ.
inline Verdict matchesStored(const Run& run, const std::string& chapter, int channel = 2) {
    const Picture& picture = run.picture();
    return matchesReference(picture, chapter, {.channel = channel, .pixels = picture.bytes.size() / 4 / 50});
}

/// The mean difference in green between pixels that lie side by side, in a rectangle.
inline double roughness(const Picture& picture, std::uint32_t left, std::uint32_t top, std::uint32_t width,
                        std::uint32_t height) {
    double sum = 0;
    for (std::uint32_t y = top; y < top + height; ++y) {
        for (std::uint32_t x = left + 1; x < left + width; ++x) {
            sum += std::abs(pixelAt(picture, x, y).green - pixelAt(picture, x - 1, y).green);
        }
    }
    return sum / ((width - 1) * height);
}

} // namespace steps::test
