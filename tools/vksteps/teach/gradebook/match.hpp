// Whose a submission is.
#pragma once

#include "gradebook/class_list.hpp"
#include "intake/names.hpp"

namespace steps {

struct Match {
    /// Those who get its mark. Empty unless that is certain.
    People people;
    /// Else why not, and whom its name suggests.
    std::string doubt;
    const Person* likely = nullptr;
    /// Those for whom the instructor may want it entered.
    std::vector<People> options;
    /// The row with its number, whatever the name there.
    const Person* numbered = nullptr;
};

/// A number counts only where the name agrees with the row's, or is that of the row's team. Where the sheet
/// shows which of two readings of an upload's name is right, `student` gets that one.
Match matchStudent(const ClassList& list, Student& student);

/// Without what was added to tell two of one name apart.
std::string bareName(const Student& student);

} // namespace steps
