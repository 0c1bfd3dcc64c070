#pragma once

#include "marking/marks.hpp"
#include "reports/gradebook_layout.hpp"

namespace steps {

/// An instructor's Canvas or Moodle sheet. Reading it comes before the grading, so that a wrong file costs no
/// time.
class Gradebook {
public:
    Gradebook(const std::filesystem::path& file, const std::string& column, const Marks& unit);
    Gradebook(const Gradebook&) = delete;
    Gradebook& operator=(const Gradebook&) = delete;

    struct Filled {
        std::string bytes;
        /// What was done, and then everyone who was left out, and why.
        std::vector<std::string> notes;
    };
    [[nodiscard]] Filled fill(const Marks& marks) const;

    /// The student's row. Null where there is none, or more than one.
    [[nodiscard]] const Sheet::Row* rowOf(const Student& student) const;

private:
    [[nodiscard]] std::string markFor(const Result& result) const;
    [[nodiscard]] std::string nameIn(const Sheet::Row& row) const;

    Sheet sheet_;
    GradebookLayout layout_;
};

} // namespace steps
