// The rubric of an assignment that draws, and whose program takes the flags of shared/scene_choice.hpp.
#pragma once

#include "oracles/scene.hpp"
#include "shared/causes.hpp"
#include "shared/rubric.hpp"

#include <map>

namespace steps::test {

/// One run of the program. Its last frame is judged.
struct Shot {
    std::string scene;
    std::uint32_t width = 200;
    std::uint32_t height = 200;
    std::uint32_t frames = 1;
    /// The flag --drag of shared/orbiting.hpp, or 0. See dragged().
    std::uint32_t drag = 0;

    auto operator<=>(const Shot&) const = default;
};

/// The same last frame, but the camera starts elsewhere, and the mouse brings it there. Give it two frames or
/// more.
inline Shot dragged(Shot shot) {
    shot.drag = shot.frames;
    return shot;
}

/// `actual` is for a part that the oracle leaves open: see lightAt().
using SceneOracle = Scene (*)(const Shot& shot, std::uint32_t seed, const Picture& actual);

/// Of the pictures that are right, the nearest to `actual`. `key` names the scene and its size among the
/// recorded answers, with which `sceneFor` is not called.
Picture nearestAllowedPicture(const std::string& key, const Picture& actual,
                              const std::function<Scene(const Picture&)>& sceneFor, Slack slack);

class DrawingJudge {
public:
    struct Setup {
        std::string unit;
        Visibility visibility = Visibility::visible;
        SceneOracle oracle = nullptr;
        Slack slack;
        /// The simplest picture. Code that draws nothing is silent and portable, so those lines wait for it.
        Shot first;
        /// With this, a wrong picture is searched for a common cause.
        std::optional<Solids> solids;
        /// Searched too, where `first` is so symmetric that it would look the same upside down.
        std::optional<Shot> lopsided;
        /// Where the student's Vulkan calls are, to complete "Look in ...".
        std::string code;
        /// Whether `portable` compares the picture after a resize with that of a run that starts at the new
        /// size. The shot needs four frames or more, and a size that `restless` turns into another shape.
        bool followsResize = false;
    };
    using Technique = std::function<Judgment(const Run&)>;

    explicit DrawingJudge(Setup setup) : setup_{std::move(setup)} {}

    /// The picture is right, and was made in the way that `technique` looks for, if there is one.
    void picture(const std::string& line, const Shot& shot, const std::string& advice,
                 const Technique& technique = {});
    /// A further test of a line, with a picture that has all features at once. It is left out once another
    /// picture is wrong, since that mistake has cost its own line.
    void wholePicture(const std::string& line, const Shot& shot, const std::string& advice);
    /// Whatever the picture.
    void technique(const std::string& line, const Shot& shot, const Technique& technique);
    /// The lines `valid` and `portable`. Both are lost with what `gate` finds, if there is one.
    void conduct(const Shot& shot, const Technique& gate = {});

private:
    [[nodiscard]] std::vector<std::string> flagsFor(const Shot& shot) const;
    const Run& run(const Shot& shot);
    /// Of the pictures that are right, the nearest.
    [[nodiscard]] Picture nearestAllowed(const Shot& shot, const Picture& actual) const;
    /// How the last frame differs from the oracle's. Empty where it is right.
    std::string differenceIn(const Shot& shot, const std::string& name);
    /// Whether the run ended well, with a frame of the right size.
    bool hasPicture(const Shot& shot);
    bool isRight(const Shot& shot);
    std::optional<Cause> causeIn(const Shot& shot);
    /// The advice for a wrong picture, after its cause or replaced by it.
    std::string explain(const Shot& shot, const std::string& advice);
    [[nodiscard]] Judgment located(Judgment problem) const;
    Judgment judgePicture(const Shot& shot, const std::string& advice, const std::string& name);
    Judgment judgeResize(const Shot& shot, const Picture& resized);
    Judgment judgeProfile(const Shot& shot, const std::string& profile);

    Setup setup_;
    std::map<Shot, Run> runs_;
    std::map<Shot, bool> verdicts_;
    std::map<Shot, std::optional<Cause>> causes_;
    bool hasWrongPicture_ = false;
};

/// Something that a frame after the first does, and that belongs in set-up: creating, copying or an idle
/// wait.
Judgment findSetUpInFrames(const Run& run);

} // namespace steps::test
