// What the last `check` of each unit scored. It lives outside the build folder, which people delete.
#pragma once

#include "course/course.hpp"

#include <optional>

namespace steps {

struct Progress {
    int score = 0;
    int maxScore = 0;
};

/// Nothing where the unit has never been checked.
std::optional<Progress> loadProgress(const Unit& unit);
void saveProgress(const Unit& unit, const Progress& progress);

} // namespace steps
