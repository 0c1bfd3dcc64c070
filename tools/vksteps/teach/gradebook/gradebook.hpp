#pragma once

#include "gradebook/ledger.hpp"
#include "request.hpp"

namespace steps {

/// An instructor's Canvas or Moodle sheet. Reading it comes before the grading, so that a wrong file costs no
/// time.
class Gradebook {
public:
    Gradebook(const TeachingArguments& arguments, const Marks& unit);
    Gradebook(const Gradebook&) = delete;
    Gradebook& operator=(const Gradebook&) = delete;

    [[nodiscard]] const ClassList& classList() const { return list_; }
    /// The copy that gets the marks.
    [[nodiscard]] const std::filesystem::path& filled() const { return filled_; }

    /// Writes that copy, and adds to the decisions. Returns what was done, and who was left out.
    std::vector<std::string> fill(const Ledger::Settled& settled, const Adjustments& adjustments,
                                  Marks& marks) const;

private:
    [[nodiscard]] std::string inSheetsLanguage(const std::string& number) const;
    [[nodiscard]] bool isLocked(const Person& person) const;

    Sheet sheet_;
    GradebookLayout layout_;
    ClassList list_;
    std::filesystem::path filled_;
    bool mayReplace_;
};

} // namespace steps
