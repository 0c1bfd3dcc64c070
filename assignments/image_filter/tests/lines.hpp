#pragma once

#include "oracle.hpp"
#include "shared/rubric.hpp"

namespace steps::test {

/// The first three need sides that are multiples of 32, so that a mistake about sizes costs only its own
/// line.
struct FilterInputs {
    /// With a gain of 0.
    std::vector<FilterCase> blurOnly;
    /// With a radius of 0.
    std::vector<FilterCase> edgesOnly;
    std::vector<FilterCase> both;
    std::vector<FilterCase> awkwardSizes;
};

/// Judges every line of the rubric on these inputs.
void judgeRubric(const FilterInputs& inputs, Visibility visibility);

} // namespace steps::test
