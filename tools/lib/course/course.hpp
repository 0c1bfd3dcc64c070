// The course's units, and where its folders are.
#pragma once

#include "process/paths.hpp"

#include <cstdint>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace steps {

enum class UnitKind { chapter, assignment };

/// A marked part of a solution, which the starter replaces with a task.
struct Region {
    std::string file;
    std::string name;
    /// Where it is not empty, the region is this function's body, and needs no markers.
    std::string function;
    std::string task;
    /// Code that stands in for the region, so that the starter compiles.
    std::string stub;
    std::vector<std::string> hints;

    /// What tests call it, to say that they are about it.
    [[nodiscard]] const std::string& tag() const { return function.empty() ? name : function; }
    /// This tells it from a region of the same name in another file.
    [[nodiscard]] std::string key() const { return file + ':' + name; }
    [[nodiscard]] bool isCalled(const std::string& word) const {
        return word == name || word == function || word == key();
    }
};

bool isShader(const std::filesystem::path& file);

struct RubricLine {
    std::string name;
    std::string title;
    int points = 0;
    /// The regions that a failure is about.
    std::vector<std::string> about;
};

/// A chapter or an assignment, as its manifest describes it. A challenge is built and checked as a chapter
/// is.
struct Unit {
    /// The name of its folder, with "_challenge" after it for a challenge.
    std::string id;
    UnitKind kind = UnitKind::chapter;
    std::filesystem::path folder;
    /// The build folder with its tests, and with the commands that compile it.
    std::filesystem::path build;
    std::string title;
    std::string summary;
    std::vector<std::string> aliases;
    std::vector<std::string> uses;
    /// The files that the learner edits.
    std::vector<std::string> edit;
    std::vector<Region> regions;
    /// The present name for each that an earlier release's starter used.
    std::map<std::string, std::string> renamed;
    /// The files that a workspace holds only to be read.
    std::vector<std::string> given;
    /// For an assignment or a challenge: the chapter that it follows.
    std::string after;

    // Only assignments have these.
    std::int64_t seed = 0;
    std::vector<RubricLine> rubric;

    /// A student's edition has none for an assignment.
    [[nodiscard]] bool hasSolution() const;
    /// The course's own version of a file to edit. With no solution, that is the starter's.
    [[nodiscard]] std::filesystem::path solvedFile(const std::string& name) const;
    [[nodiscard]] int points() const;
    [[nodiscard]] bool isChallenge() const { return kind == UnitKind::chapter && !after.empty(); }
    /// The chapter whose lesson it needs.
    [[nodiscard]] const std::string& lesson() const { return after.empty() ? id : after; }
    [[nodiscard]] const char* kindName() const {
        return isChallenge() ? "challenge" : kind == UnitKind::chapter ? "chapter" : "assignment";
    }
};

struct Course {
    std::filesystem::path source;
    std::filesystem::path build;
    /// An instructor's own folder of assignments, or empty. One with the name of ours takes its place.
    std::filesystem::path own;
    /// In the order of study: an assignment follows the chapter that it needs.
    std::vector<Unit> units;
    /// They are optional, so they are in no order of study.
    std::vector<Unit> challenges;

    /// By id, number, name or alias. Throws an Error with a suggestion where there is none.
    [[nodiscard]] const Unit& find(const std::string& name) const;
    /// The same, but it throws too where there is nothing to edit.
    [[nodiscard]] const Unit& findWithExercise(const std::string& name) const;
    /// The challenge of the chapter that `name` names. Throws an Error where there is none.
    [[nodiscard]] const Unit& findChallenge(const std::string& name) const;
    /// Null where there is none.
    [[nodiscard]] const Unit* findExactly(const std::string& name) const;

    /// The next in the order of study, or null. A challenge has its chapter's place.
    [[nodiscard]] const Unit* unitAfter(const Unit& unit) const;

    [[nodiscard]] std::filesystem::path lessonOf(const std::string& chapter) const;
    [[nodiscard]] std::filesystem::path programOf(const std::string& chapter) const;
    /// In a build with tests: whether the chapter is left out.
    [[nodiscard]] bool lacksLibraryFor(const Unit& unit) const;

    /// Brings CMake targets up to date, waiting for any other build. Progress goes to standard error.
    void make(const std::vector<std::string>& targets) const;
    /// The same for a unit's tests, and all that a learner's version of it is linked with.
    void prepare(const Unit& unit) const;
};

/// The course that this command was built from, with the instructor's own from `own`, or else from
/// VKSTEPS_COURSE. Units are found by their manifests.
Course openCourse(const std::string& own = "");

} // namespace steps
