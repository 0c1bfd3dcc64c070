// The rubric of an assignment that draws, and whose program takes the flags of shared/scene_choice.hpp.
#pragma once

#include "oracles/scene.hpp"
#include "shared/rubric.hpp"

#include <map>

namespace steps::test {

/// One run of the program. Its last frame is judged.
struct Shot {
    std::string scene;
    std::uint32_t width = 200;
    std::uint32_t height = 200;
    std::uint32_t frames = 1;

    auto operator<=>(const Shot&) const = default;
};

/// `actual` is for a part that the oracle leaves open: see lightAt().
using SceneOracle = Scene (*)(const Shot& shot, std::uint32_t seed, const Picture& actual);

class DrawingJudge {
public:
    struct Setup {
        std::string unit;
        Visibility visibility = Visibility::visible;
        SceneOracle oracle = nullptr;
        Slack slack;
        /// The simplest picture. Code that draws nothing is silent and portable, so those lines wait for it.
        Shot first;
    };
    using Technique = std::function<Judgment(const Run&)>;

    explicit DrawingJudge(Setup setup) : setup_{std::move(setup)} {}

    /// The picture is right, and was made in the way that `technique` looks for, if there is one.
    void picture(const std::string& line, const Shot& shot, const std::string& advice,
                 const Technique& technique = {});
    /// Whatever the picture.
    void technique(const std::string& line, const Shot& shot, const Technique& technique);
    /// The lines `valid` and `portable`. Both are lost with what `gate` finds, if there is one.
    void conduct(const Shot& shot, const Technique& gate = {});

private:
    [[nodiscard]] std::vector<std::string> flagsFor(const Shot& shot) const;
    const Run& run(const Shot& shot);
    /// Of the pictures that are right, the nearest.
    [[nodiscard]] Picture nearestAllowed(const Shot& shot, const Picture& actual) const;
    Judgment judgePicture(const Shot& shot, const std::string& advice, const std::string& name);
    Judgment judgeProfile(const Shot& shot, const std::string& profile);

    Setup setup_;
    std::map<Shot, Run> runs_;
};

/// Something that a frame after the first does, and that belongs in set-up: creating, copying or an idle
/// wait.
Judgment findSetUpInFrames(const Run& run);

} // namespace steps::test
