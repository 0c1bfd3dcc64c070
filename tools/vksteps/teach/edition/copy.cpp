#include "edition/copy.hpp"

#include "common/error.hpp"
#include "common/files.hpp"
#include "common/log.hpp"
#include "course/grader.hpp"
#include "course/starter.hpp"
#include "course/toml_files.hpp"
#include "formats/encoding.hpp"
#include "formats/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace steps {
namespace {

namespace fs = std::filesystem;

/// Only these are copied, since a checkout may hold anything else: marks, submissions, workspaces.
const std::set<fs::path> partsOfCourse{
    ".clang-format", ".clang-tidy", ".gitattributes", ".gitignore",    "CMakeLists.txt",  "CMakePresets.json",
    "LICENSE",       "README.md",   "assignments",    "chapters",      "cmake",           "common",
    "docs",          "setup.cfg",   ".eslintrc.json", "jsconfig.json", "shaders",         "tests",
    "tools",         "vksteps",     "vcpkg.json",     ".devcontainer", "environment.yml", "CHANGELOG.md",
    "challenges",    "examples"};

/// Cutting a test case out of a file would take a C++ parser to do safely, so they are left out by the file.
void refuseHiddenTestsIn(const Unit& unit, const fs::path& copy) {
    for (const fs::directory_entry& file : fs::recursive_directory_iterator{copy / "tests"}) {
        if (file.is_regular_file() && lowerCase(readText(file)).find("[hidden]") != std::string::npos) {
            throw Error{fmt::format("{} has a hidden test, which students would get. Move that to a file "
                                    "whose name begins with 'hidden'.",
                                    (unit.folder / file.path().lexically_relative(copy)).string())};
        }
    }
}

} // namespace

NewFolder claimNewFolder(const Course& course, const fs::path& folder) {
    if (partsOfCourse.contains(
            *fs::weakly_canonical(fs::absolute(folder)).lexically_relative(course.source).begin())) {
        throw Error{folder.string() + " is among the course's own files. Name a folder elsewhere.",
                    exitUsage};
    }
    return NewFolder{folder};
}

void copyTree(const fs::path& from, const fs::path& to, const std::function<bool(const fs::path&)>& wanted) {
    fs::create_directories(to);
    for (fs::recursive_directory_iterator entry{from}; entry != end(entry); ++entry) {
        const fs::path inner = entry->path().lexically_relative(from);
        const bool isCache = inner.filename() == "__pycache__" || inner.filename() == ".mypy_cache" ||
                             inner.filename() == ".git";
        if (isCache || entry->is_symlink() || (wanted && !wanted(inner))) {
            entry.disable_recursion_pending();
        } else if (entry->is_regular_file()) {
            fs::create_directories((to / inner).parent_path());
            replaceFile(to / inner, readFile(*entry));
            fs::permissions(to / inner, entry->status().permissions());
        }
    }
}

void copyCourse(const Course& course, const fs::path& to) {
    copyTree(course.source, to, [](const fs::path& part) {
        const bool isAssignment = part.parent_path() == "assignments" && part.filename() != "shared" &&
                                  part.filename() != "CMakeLists.txt";
        // These tests of the command quote our solutions, and the template has one of its own.
        const bool needsSolutions = part == "tests/teach" || part == "tests/tools/command.cmake" ||
                                    part == "tests/tools/grading_test.py" || part == "tests/mutants" ||
                                    part == "assignments/shared/template";
        return partsOfCourse.contains(*part.begin()) && !isAssignment && !needsSolutions;
    });
}

void changeSeed(const fs::path& assignment, std::int64_t seed) {
    const fs::path file = assignment / "assignment.toml";
    std::string text;
    for (const std::string& line : split(readText(file), '\n')) {
        const bool isSeed = replaceAll(replaceAll(line, " ", ""), "\t", "").starts_with("seed=");
        if (line.starts_with('#') && line.find("seed") != std::string::npos) {
            continue; // It may tell of an earlier one.
        }
        text += (isSeed ? fmt::format("seed = {}", seed) : line) + '\n';
    }
    writeFile(file, text);
    if (readManifest(file, UnitKind::assignment).seed != seed) {
        throw Error{"cannot find the seed of " + assignment.filename().string() +
                    ". Give it a line such as: seed = 1"};
    }
}

void fillIn(const fs::path& folder, const std::string& key, const std::string& value) {
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator{folder}) {
        if (entry.is_regular_file()) {
            writeFile(entry, replaceAll(readFile(entry), key, value));
        }
    }
}

void copyForStudents(const Course& course, const Unit& unit, const fs::path& to) {
    // By a list of what goes in, so that an instructor's notes and old drafts stay at home.
    copyTree(unit.folder, to, [&](const fs::path& part) {
        const std::string name = part.filename();
        if (part.has_parent_path()) {
            const bool isGivenShader =
                *part.begin() == "program" && (isShader(part) || part.extension() == ".glsl");
            return !lowerCase(name).starts_with("hidden") && !name.starts_with('.') &&
                   (part.extension() == ".cpp" || part.extension() == ".hpp" || isGivenShader);
        }
        return name == "program" || name == "tests" || name == "assignment.toml" ||
               name == "assignment.cmake" || name == "README.md" || name.starts_with("target.") ||
               part.extension() == ".hpp" || std::ranges::count(unit.given, name) > 0;
    });
    refuseHiddenTestsIn(unit, to);
    fs::create_directories(to / "starter");
    for (const auto& [name, text] : starterSources(unit)) {
        if (std::ranges::count(unit.regions, name, &Region::file) == 0 && unit.hasSolution()) {
            throw Error{fmt::format(
                "{}'s {} has no region, so its starter is the solution. Give it one in the manifest.",
                unit.id, name)};
        }
        writeFile(to / "starter" / name, text);
    }
    changeSeed(to, 0);
    if (unit.hasSolution()) {
        recordAnswers(course, unit, to / "answers");
        // Tests that record nothing have no use for it.
        std::error_code notEmpty;
        fs::remove(to / "answers", notEmpty);
    } else if (fs::exists(unit.folder / "answers")) {
        copyTree(unit.folder / "answers", to / "answers");
    }
    for (const char* oracle : {"oracle.cpp", "rules.cpp"}) {
        if (fs::exists(to / "tests" / oracle)) {
            logNotice(fmt::format(
                "students get {}, and may be able to paste it. docs/own-course.md says how to keep it back.",
                (unit.folder / "tests" / oracle).string()));
        }
    }
}

} // namespace steps
