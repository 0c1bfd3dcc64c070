// One function and one file for each of the instructor's verbs. Each returns the exit code, or throws an
// Error.
#pragma once

#include "course/course.hpp"
#include "request.hpp"

namespace steps {

int gradeClass(const Course& course, const TeachingArguments& arguments);
int mergeShards(const Course& course, const TeachingArguments& arguments);
int scaffoldAssignment(const Course& course, const TeachingArguments& arguments);
int verifyAssignments(const Course& course, const TeachingArguments& arguments);
int exportEdition(const Course& course, const TeachingArguments& arguments);
int bundleAssignment(const Course& course, const TeachingArguments& arguments);

} // namespace steps
