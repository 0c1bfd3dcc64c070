// Finds submissions, and takes from each only the files that the manifest names.
#pragma once

#include "core/course.hpp"

#include <map>
#include <stdexcept>

namespace steps {

/// What a submission did wrong before any test could run. It costs the student the points, which no other
/// exception may do.
class Rejected : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

struct Submission {
    std::string student;
    std::filesystem::path path;
};

/// Each path is a submission's folder, or a folder of those.
std::vector<Submission> findSubmissions(const Unit& unit, const std::vector<std::string>& paths);

/// The text of each file, by name.
using Sources = std::map<std::string, std::string>;

Sources takeSources(const Unit& unit, const std::filesystem::path& folder);

} // namespace steps
