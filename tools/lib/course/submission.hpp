// The files that a learner has edited. Only those that the manifest names are ever taken.
#pragma once

#include "course/course.hpp"

#include <map>
#include <stdexcept>

namespace steps {

/// What a submission did wrong before any test could run. It costs the student the points, which no other
/// exception may do.
class Rejected : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

constexpr std::uintmax_t largestSource = 1 << 20;
constexpr const char* notAFileWords = " is a link or a folder. Put the file itself there.";
constexpr const char* tooLargeWords = " is larger than 1 MiB. Check that it is the source file.";

/// The text of each file, by name.
using Sources = std::map<std::string, std::string>;

/// As readText, and safe to compile as UTF-8 whatever its code page.
std::string readSource(const std::filesystem::path& file);

/// Replaces the names that the course has changed since an earlier release's starter, as whole words. So a
/// solution that was begun then still compiles, with the same line numbers.
std::string withPresentNames(const Unit& unit, std::string source);

/// From the top of a workspace.
Sources takeSources(const Unit& unit, const std::filesystem::path& folder);

} // namespace steps
