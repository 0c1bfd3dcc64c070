// Recognizes the single mistakes that spoil a whole picture, so that a message can name the cause.
#pragma once

#include "support/run.hpp"

namespace steps::test {

/// What an assignment draws: solid shapes before a background of one color.
struct Solids {
    /// Whether the meshes are the course's, and so counterclockwise from outside.
    bool hasGivenMeshes = false;
    bool needsDepthTest = true;
};

struct Cause {
    std::string text;
    /// One that is not certain is shown before the line's own advice, and not in its place.
    bool isCertain = true;
};

/// Why the run's last frame is not `expected`, which has the same size. It never decides a verdict.
std::optional<Cause> findCause(const Run& run, const Picture& expected, const Solids& solids);

} // namespace steps::test
