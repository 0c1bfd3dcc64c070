// The course's units, and where its folders are.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

namespace steps {

enum class UnitKind { chapter, assignment };

/// A marked part of a solution, which the starter replaces with a task.
struct Region {
    std::string file;
    std::string name;
    std::string task;
    /// Code that stands in for the region, so that the starter compiles.
    std::string stub;
};

struct RubricLine {
    std::string name;
    std::string title;
    int points = 0;
};

/// A chapter or an assignment, as its manifest describes it.
struct Unit {
    /// The name of its folder.
    std::string id;
    UnitKind kind = UnitKind::chapter;
    std::filesystem::path folder;
    std::string title;
    std::string summary;
    std::vector<std::string> aliases;

    // So far only assignments have these.
    std::string after;
    std::int64_t seed = 0;
    /// The files that the student edits. The solved ones are in solution/.
    std::vector<std::string> edit;
    /// The files that a workspace holds only to be read.
    std::vector<std::string> given;
    std::vector<Region> regions;
    std::vector<RubricLine> rubric;

    [[nodiscard]] int points() const;
    [[nodiscard]] const char* kindName() const {
        return kind == UnitKind::chapter ? "chapter" : "assignment";
    }
};

struct Course {
    std::filesystem::path source;
    std::filesystem::path build;
    /// In the order of study: an assignment follows the chapter that it needs.
    std::vector<Unit> units;

    /// By id, number, name or alias. Throws an Error with a suggestion where there is none.
    [[nodiscard]] const Unit& find(const std::string& name) const;

    /// Brings CMake targets up to date, waiting for any other build. Progress goes to standard error.
    void make(const std::vector<std::string>& targets) const;
};

/// The course that this command was built from. Its units are found by their manifests.
Course openCourse();

} // namespace steps
