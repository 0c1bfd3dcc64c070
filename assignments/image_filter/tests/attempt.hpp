#pragma once

#include "oracle.hpp"
#include "shared/rubric.hpp"

namespace steps::test {

/// One run of the program under test.
struct Attempt {
    Run run;
    Picture output;
    /// Set where the run can earn nothing: it failed, saved no picture, or did not filter in two GPU passes.
    Judgment unusable;
    /// The calls from the last upload to the download, among which are all those of applyFilter().
    Trace calls;
};

/// The calls that create those of the student's images that a shader can reach.
Trace ownImagesIn(const Trace& calls);

Attempt makeAttempt(const FilterCase& input, const std::string& profile);

/// With no profile. Several rubric lines judge the same run, so each input is run only once.
const Attempt& attemptOn(const FilterCase& input);

} // namespace steps::test
