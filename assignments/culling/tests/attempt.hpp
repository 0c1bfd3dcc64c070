#pragma once

#include "oracle.hpp"

#include "shared/rubric.hpp"

namespace steps::test {

/// One run of the program under test.
struct Attempt {
    Run run;
    /// Set where the run can earn nothing: it failed, or broke a rule.
    Judgment unusable;
    /// Which plank was seen and not drawn, or how the last frame differs. Empty where the picture is right.
    std::string wrongPicture;
    /// In all frames together.
    std::size_t planksDrawn = 0;
};

/// Several rubric lines judge the same run, so each is run only once. No profile is the driver as it is.
const Attempt& attemptOn(const Tour& tour, const std::string& profile = {});

/// The command that shows the tour's last frame, with the map beside it.
std::string commandFor(const Tour& tour);

} // namespace steps::test
