#pragma once

#include "gradebook/gradebook.hpp"
#include "marking/marks_folder.hpp"
#include "request.hpp"

namespace steps {

/// Hands marks on in the forms that were asked for, for `grade` and `merge`.
class Delivery {
public:
    /// Fails now, before any grading, where they could not be handed on. `marks` needs no results yet.
    /// `adjustments` is the file to use where neither the arguments nor the output folder has one.
    Delivery(const Course& course, const TeachingArguments& arguments, Marks marks,
             const std::filesystem::path& adjustments = {});

    /// For its result. Threads may each fill in another.
    Marked& submission(std::size_t index) { return marks_.submissions[index]; }
    /// The files that the instructor has chosen for it.
    [[nodiscard]] const std::vector<std::string>& filesOf(std::size_t index) const {
        return ledger_->filesOf(index);
    }

    /// Returns the exit code, or throws once all is written where the grader failed on some submission.
    int deliver();

private:
    void addEarlierMarks();
    void weighEarlierMarks();
    void print() const;
    std::string writeFolder();

    const Course& course_;
    std::string format_;
    /// Those of this run, and then any others that the folder has from before.
    Marks marks_;
    std::size_t count_;
    struct Replaced {
        std::optional<int> score;
        std::string place;
    };
    /// What this run takes the place of, by index.
    std::map<std::size_t, Replaced> replaced_;
    std::optional<Gradebook> gradebook_;
    std::optional<MarksFolder> folder_;
    std::optional<Adjustments> adjustments_;
    std::optional<Ledger> ledger_;
};

/// Whether the format is a platform's, for one student.
bool isForOneStudent(const std::string& format);

} // namespace steps
