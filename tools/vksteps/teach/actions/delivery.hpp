#pragma once

#include "reports/gradebook.hpp"
#include "request.hpp"

namespace steps {

/// Hands marks on in the forms that were asked for, for `grade` and `merge`.
class Delivery {
public:
    /// Fails now, before any grading, where they could not be handed on. `marks` needs no results yet.
    Delivery(const TeachingArguments& arguments, const Marks& marks);

    /// Returns the exit code, or throws once all is written where some submission was not graded.
    int deliver(Marks marks) const;

private:
    void writeFolder(Marks& marks) const;
    [[nodiscard]] std::string formatted(const Marks& marks) const;

    std::string format_;
    std::filesystem::path folder_;
    std::optional<Gradebook> gradebook_;
    std::filesystem::path filledGradebook_;
};

/// Whether the format is a platform's, for one student.
bool isForOneStudent(const std::string& format);

} // namespace steps
