// A class's results, and their JSON. docs/grading.md has the format.
#pragma once

#include "course/grader.hpp"
#include "intake/names.hpp"

namespace steps {

struct Marked {
    Student student;
    Result result;
};

struct Marks {
    std::string unit;
    std::string title;
    /// The same for shards of one class, graded with one rubric and seed.
    std::string fingerprint;
    /// From 1.
    std::size_t shard = 1;
    std::size_t shards = 1;
    std::vector<Marked> submissions;
};

int pointsOf(const Result& result);

/// In one line, why there is no score or no test was run. Otherwise empty.
std::string troubleOf(const Result& result);

/// The pictures are listed only where they lie in `folder`, which is to hold the file.
std::string formatMarks(const Marks& marks, const std::filesystem::path& folder = {});
Marks readMarks(const std::filesystem::path& file);

/// Copies the pictures to `folder`, each under a name that comes from its bytes, and points the result there.
void movePictures(Result& result, const std::filesystem::path& folder);

} // namespace steps
