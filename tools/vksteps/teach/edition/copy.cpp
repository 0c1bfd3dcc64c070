#include "edition/copy.hpp"

#include "common/error.hpp"
#include "common/files.hpp"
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
    ".clang-format", ".clang-tidy",   ".gitattributes",  ".gitignore",  "CMakeLists.txt", "CMakePresets.json",
    "LICENSE",       "README.md",     "assignments",     "chapters",    "cmake",          "common",
    "docs",          "setup.cfg",     "shaders",         "tests",       "tools",          "vksteps",
    "vcpkg.json",    ".devcontainer", "environment.yml", "CHANGELOG.md"};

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

void requireNewFolder(const Course& course, const fs::path& folder) {
    if (fs::exists(folder) && !(fs::is_directory(folder) && fs::is_empty(folder))) {
        throw Error{folder.string() +
                    " is there already, and nothing is overwritten. Name a new or empty folder."};
    }
    if (partsOfCourse.contains(
            *fs::weakly_canonical(fs::absolute(folder)).lexically_relative(course.source).begin())) {
        throw Error{folder.string() + " is among the course's own files. Name a folder elsewhere.",
                    exitUsage};
    }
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
            fs::copy_file(*entry, to / inner);
        }
    }
}

void copyCourse(const Course& course, const fs::path& to) {
    copyTree(course.source, to, [](const fs::path& part) {
        const bool isAssignment = part.parent_path() == "assignments" && part.filename() != "shared" &&
                                  part.filename() != "CMakeLists.txt";
        // These tests of the command work with our solutions, and quote them.
        const bool needsSolutions = part == "tests/teach" || part == "tests/tools/command.cmake" ||
                                    part == "tests/tools/grading_test.py";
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

void copyForStudents(const Unit& unit, const fs::path& to) {
    // By a list of what goes in, so that an instructor's notes and old drafts stay at home.
    copyTree(unit.folder, to, [&](const fs::path& part) {
        const std::string name = part.filename();
        if (part.has_parent_path()) {
            return !lowerCase(name).starts_with("hidden") && !name.starts_with('.') &&
                   (part.extension() == ".cpp" || part.extension() == ".hpp");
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
}

} // namespace steps
