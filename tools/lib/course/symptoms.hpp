// Finds the section of docs/symptoms.md that a learner's own words are about.
#pragma once

#include "course/course.hpp"

#include <optional>

namespace steps {

struct Cause {
    std::string what;
    std::string howToTell;
    /// A page under docs/, perhaps with an anchor.
    std::string page;
};

struct Symptom {
    std::string title;
    /// The likelier ones come first.
    std::vector<Cause> causes;
};

std::optional<Symptom> findSymptom(const Course& course, const std::string& description);

} // namespace steps
