// Copies of the course, for students and for grading platforms.
#pragma once

#include "course/course.hpp"
#include "course/new_folder.hpp"

#include <functional>

namespace steps {

/// Fails unless the path is free or an empty folder, and lies outside what is copied from the course.
NewFolder claimNewFolder(const Course& course, const std::filesystem::path& folder);

/// `wanted` is asked about each file and folder, by its path from `from`. Links are not followed.
void copyTree(const std::filesystem::path& from, const std::filesystem::path& to,
              const std::function<bool(const std::filesystem::path&)>& wanted = {});

/// All that builds the course and teaches it, but with no assignment.
void copyCourse(const Course& course, const std::filesystem::path& to);

/// In the manifest in that folder.
void changeSeed(const std::filesystem::path& assignment, std::int64_t seed);

/// Replaces `key` in all the files below a folder.
void fillIn(const std::filesystem::path& folder, const std::string& key, const std::string& value);

/// The assignment, with no solution, no hidden test, no oracle and no seed. Its starter/ holds every file to
/// edit.
void copyForStudents(const Course& course, const Unit& unit, const std::filesystem::path& to);

} // namespace steps
