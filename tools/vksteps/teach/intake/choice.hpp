// Picks a student's sources from all that they have handed in.
#pragma once

#include "intake/roster.hpp"

namespace steps {

/// There is nothing that could be graded for certain.
class Undecided : public Rejected {
public:
    explicit Undecided(const std::string& doubt, std::vector<std::string> rivals = {})
        : Rejected{doubt}, rivals_{std::move(rivals)} {}

    /// The paths that an instructor could choose among.
    [[nodiscard]] const std::vector<std::string>& rivals() const { return rivals_; }

private:
    std::vector<std::string> rivals_;
};

struct Choice {
    Sources sources;
    /// A sentence for each file that was not simply there once, under its name.
    std::vector<std::string> notes;
    /// Whether any of that was our own doing, and not the instructor's.
    bool isInferred = false;
};

/// `asked` has the paths that the instructor has chosen, of files or of what holds them. Throws Undecided, or
/// Rejected where all is plain and earns nothing, or Error where we cannot read a file.
Choice chooseSources(const Unit& unit, const Submission& submission, const std::vector<std::string>& asked);

/// Whether it has sources in several places, as a class in one archive would.
bool looksLikeClass(const Unit& unit, const Submission& submission);

} // namespace steps
