// A class's results, and their JSON. docs/grading.md has the format.
#pragma once

#include "course/grader.hpp"
#include "intake/names.hpp"

namespace steps {

/// What counts in the end, after adjustments.csv.
struct Mark {
    /// Out of the rubric's points. Nothing where the submission has none.
    std::optional<double> points;
    /// How it came to differ from the tests' score, or what extension was given.
    std::string reason;
    /// The instructor's, for the student.
    std::string comment;
};

struct Marked {
    Student student;
    Result result;
    /// Where the text of each graded file is.
    std::map<std::string, std::filesystem::path> sources;
    /// The folder or archive that it came from.
    std::string place;
    /// On which files were graded.
    std::vector<std::string> notes;
    /// Why the instructor has to decide on the files. There is then no score.
    std::string doubt;
    /// The files to choose among.
    std::vector<std::string> rivals;
    // These two are not read back: each run works them out again.
    Mark mark;
    /// It is not certain whose it is, or the instructor has set it aside.
    bool isWithheld = false;
};

/// Something in doubt, which has left a cell as it was.
struct Decision {
    std::string student;
    std::string doubt;
    /// A sentence, and below it any line to add or flag to give.
    std::string remedy;
};

/// Two submissions that match, or one and a solution.
struct Resemblance {
    std::string student;
    std::string other;
    int percent = 0;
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
    // These two are not read back either.
    std::vector<Decision> decisions;
    std::vector<Resemblance> resemblances;
};

int pointsOf(const Result& result);

/// With no more decimals than it needs.
std::string numberText(double number, int decimals = 2);

/// In one line, why there is no score or no test was run. Otherwise empty.
std::string troubleOf(const Result& result);
std::string troubleOf(const Marked& marked);

/// Pictures and sources are listed only where they lie in `folder`, which is to hold the file.
std::string formatMarks(const Marks& marks, const std::filesystem::path& folder = {});
Marks readMarks(const std::filesystem::path& file);

/// Writes a file into `folder` under a name that comes from its bytes, and returns its path.
std::filesystem::path keepIn(const std::filesystem::path& folder, const std::string& bytes,
                             const std::string& ending);

/// Copies the pictures to `folder` in that way, and points the result there.
void movePictures(Result& result, const std::filesystem::path& folder);

} // namespace steps
