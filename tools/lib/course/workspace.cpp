#include "course/workspace.hpp"

#include "common/error.hpp"
#include "common/files.hpp"
#include "course/object_cache.hpp"
#include "course/starter.hpp"
#include "course/toml_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace steps {
namespace {

namespace fs = std::filesystem;

/// FNV-1a, which gives the same number in every release.
std::string fingerprintOf(const Unit& unit) {
    std::uint64_t hash = 0xCBF29CE484222325;
    for (const auto& [name, text] : starterSources(unit)) {
        for (const char letter : name + text) {
            hash = (hash ^ static_cast<unsigned char>(letter)) * 0x100000001B3;
        }
    }
    return fmt::format("{:016x}", hash);
}

Sources workspaceFiles(const Unit& unit, bool solved) {
    Sources files = solved ? solvedSources(unit) : starterSources(unit);
    for (const std::string& name : unit.given) {
        files[name] = readFile(unit.folder / name);
    }
    // A challenge's folder holds the answer, so the learner gets copies of what they need to read.
    if (unit.isChallenge()) {
        for (const fs::path& file : fs::directory_iterator{unit.folder}) {
            if (file.extension() == ".hpp" || isShader(file)) {
                files.try_emplace(file.filename().string(), readFile(file));
            }
        }
    }
    files[workspaceFileName] = formatWorkspaceFile({.unit = unit.id, .starter = fingerprintOf(unit)});
    return files;
}

fs::file_time_type lastEdit(const Unit& unit, const fs::path& folder) {
    fs::file_time_type last = fs::file_time_type::min();
    for (const std::string& name : unit.edit) {
        std::error_code ignored;
        last = std::max(last, fs::last_write_time(folder / name, ignored));
    }
    return last;
}

fs::path findNamed(const Course& course, const std::string& name) {
    if (isWorkspace(name)) {
        return name;
    }
    // People type the unit's name or number, which is not the folder's path.
    if (const Unit* unit = course.findExactly(name); unit != nullptr && !fs::exists(name)) {
        if (isWorkspace(defaultWorkspace(course, *unit))) {
            return defaultWorkspace(course, *unit);
        }
        throw Error{
            fmt::format(
                "there is no workspace for {0} here. Name its folder, or make one with 'vksteps start {0}'.",
                unit->id),
            exitUsage};
    }
    throw Error{fmt::format("{0} is not a workspace: it has no {1}. 'vksteps start UNIT --dir {0}' makes it "
                            "one, and keeps any work there.",
                            name, workspaceFileName),
                exitUsage};
}

fs::path findUnnamed(const Course& course) {
    for (fs::path above = fs::current_path(); above.has_relative_path(); above = above.parent_path()) {
        if (isWorkspace(above)) {
            return fs::proximate(above);
        }
    }
    std::map<fs::file_time_type, fs::path> started;
    for (const std::vector<Unit>* units : {&course.units, &course.challenges}) {
        for (const Unit& unit : *units) {
            if (const fs::path folder = defaultWorkspace(course, unit); isWorkspace(folder)) {
                started[lastEdit(unit, folder)] = folder;
            }
        }
    }
    if (started.empty()) {
        throw Error{"this folder is not a workspace. Name one, as in 'vksteps check DIR', or make one with "
                    "'vksteps start UNIT'.",
                    exitUsage};
    }
    return started.rbegin()->second;
}

} // namespace

bool Workspace::isOutdated() const {
    return !state.starter.empty() && state.starter != fingerprintOf(unit);
}

void Workspace::saveState() const {
    replaceFile(folder / workspaceFileName, formatWorkspaceFile(state));
}

bool isWorkspace(const fs::path& folder) {
    std::error_code ignored;
    return fs::exists(folder / workspaceFileName, ignored);
}

fs::path defaultWorkspace(const Course& course, const Unit& unit) {
    const fs::path fromCourse = fs::relative(fs::current_path(), course.source);
    const bool inside = !fromCourse.empty() && *fromCourse.begin() != "..";
    return inside ? fs::proximate(course.source / "workspaces" / unit.id) : fs::path{unit.id};
}

Started startWorkspace(const Unit& unit, const fs::path& folder, bool solved) {
    if (solved && !unit.hasSolution()) {
        throw Error{"this edition of the course has no solution to " + unit.id + ". Leave out --solution."};
    }
    if (isWorkspace(folder)) {
        if (const std::string other = readWorkspaceFile(folder / workspaceFileName).unit; other != unit.id) {
            throw Error{fmt::format("{} is a workspace for {}. Name another folder with --dir.",
                                    folder.string(), other)};
        }
    }
    const Sources files = workspaceFiles(unit, solved);
    const auto isThere = [&](const std::string& name) {
        std::error_code ignored;
        // An empty file holds no work.
        return fs::exists(fs::symlink_status(folder / name, ignored)) &&
               (fs::is_symlink(folder / name) || fs::file_size(folder / name, ignored) != 0);
    };
    if (solved && std::ranges::any_of(unit.edit, isThere)) {
        throw Error{
            fmt::format("{} already holds work, which the solution would replace. Name another folder "
                        "with --dir.",
                        folder.string())};
    }
    std::error_code error;
    fs::create_directories(folder, error);
    if (error) {
        throw Error{fmt::format("cannot make the folder {}: {}", folder.string(),
                                causeAndAdvice(error, "Name another with --dir."))};
    }
    Started started;
    for (const auto& [name, content] : files) {
        if (isThere(name)) {
            started.kept.push_back(name);
        } else {
            replaceFile(folder / name, content);
            started.written.push_back(name);
        }
    }
    return started;
}

fs::path resetWorkspace(const Workspace& workspace) {
    const Sources files = workspaceFiles(workspace.unit, /*solved=*/false);
    fs::path backup;
    for (int number = 1; backup.empty() || !fs::create_directories(backup); ++number) {
        backup = workspace.folder / "backups" / std::to_string(number);
    }
    // With its own vksteps.toml, the copy is a workspace too, and can be checked.
    for (const auto& [name, content] : files) {
        if (fs::exists(workspace.folder / name)) {
            replaceFile(backup / name, readFile(workspace.folder / name));
        }
    }
    // An earlier starter may have had other source files.
    for (const fs::directory_entry& entry : fs::directory_iterator{workspace.folder}) {
        const std::string name = entry.path().filename().string();
        if (entry.is_regular_file() && isCompiled(name) && !files.contains(name)) {
            replaceFile(backup / name, readFile(entry.path()));
        }
    }
    for (const auto& [name, content] : files) {
        replaceFile(workspace.folder / name, content);
    }
    return backup;
}

Workspace openWorkspace(const Course& course, const std::string& name) {
    const fs::path folder = name.empty() ? findUnnamed(course) : findNamed(course, name);
    const WorkspaceState state = readWorkspaceFile(folder / workspaceFileName);
    return {.folder = folder, .unit = course.findWithExercise(state.unit), .state = state};
}

} // namespace steps
