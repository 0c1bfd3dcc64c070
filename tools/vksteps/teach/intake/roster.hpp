// Works out who has handed in what.
#pragma once

#include "course/submission.hpp"
#include "intake/listing.hpp"
#include "intake/names.hpp"

namespace steps {

struct Submission {
    Student student;
    /// For messages: the folder or archive that the entries' paths start in.
    std::filesystem::path place;
    std::vector<Entry> entries;
};

struct Roster {
    /// In the same order on every machine, and each with a name of its own.
    std::vector<Submission> submissions;
    /// Files among the submissions that are nobody's, and archives that lie unpacked there too.
    std::vector<std::string> strays;
};

/// The files to look for: the unit's, and the one that marks a workspace.
std::vector<std::string> namesToList(const Unit& unit);

/// `eachIsOne` takes each path as one student's, whatever it holds.
Roster findSubmissions(const Unit& unit, Lister& lister, const std::vector<std::string>& paths,
                       bool eachIsOne);

} // namespace steps
