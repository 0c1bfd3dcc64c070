#include "core/workspace.hpp"

#include "common/error.hpp"
#include "common/files.hpp"
#include "core/toml_files.hpp"
#include "formats/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace steps {
namespace {

namespace fs = std::filesystem;

bool isWorkspace(const fs::path& folder) {
    std::error_code ignored;
    return fs::exists(folder / workspaceFileName, ignored);
}

std::map<std::string, std::string> workspaceFiles(const Unit& unit, bool solved) {
    std::map<std::string, std::string> files{{workspaceFileName, formatWorkspaceFile(unit)}};
    for (const std::string& name : unit.given) {
        files[name] = readFile(unit.folder / name);
    }
    for (const std::string& name : unit.edit) {
        files[name] = readText(unit.folder / "solution" / name);
    }
    if (!solved) {
        for (const Region& region : unit.regions) {
            files[region.file] = blankRegion(files[region.file], region);
        }
    }
    return files;
}

} // namespace

std::string blankRegion(const std::string& source, const Region& region) {
    const std::string begin = "// [begin " + region.name + "]";
    const std::string end = "// [end " + region.name + "]";
    std::string result;
    bool inside = false;
    int blanked = 0;
    for (const std::string& line : split(source, '\n')) {
        const std::string indent = line.substr(0, line.find_first_not_of(" \t"));
        const std::string_view words = std::string_view{line}.substr(indent.size());
        if (inside && words.starts_with(end)) {
            inside = false;
            ++blanked;
        }
        if (!inside) {
            result += line + '\n';
        }
        if (words.starts_with(begin)) {
            inside = true;
            result += prefixLines("TODO: " + region.task, indent + "// ") + prefixLines(region.stub, indent);
        }
    }
    if (inside || blanked != 1) {
        throw Error{
            fmt::format("the solution's {} must have one line '{}' and, after it, one line '{}'. Mend "
                        "the markers or the manifest.",
                        region.file, begin, end)};
    }
    return result;
}

fs::path defaultWorkspace(const Course& course, const Unit& unit) {
    const fs::path fromCourse = fs::relative(fs::current_path(), course.source);
    const bool inside = !fromCourse.empty() && *fromCourse.begin() != "..";
    return inside ? fs::proximate(course.source / "workspaces" / unit.id) : fs::path{unit.id};
}

Started startWorkspace(const Unit& unit, const fs::path& folder, bool solved) {
    if (isWorkspace(folder)) {
        if (const std::string other = readWorkspaceFile(folder / workspaceFileName); other != unit.id) {
            throw Error{fmt::format("{} is a workspace for {}. Name another folder with --dir.",
                                    folder.string(), other)};
        }
    }
    const std::map<std::string, std::string> files = workspaceFiles(unit, solved);
    const auto isThere = [&](const std::string& name) {
        std::error_code ignored;
        return fs::exists(fs::symlink_status(folder / name, ignored));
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
        throw Error{fmt::format("cannot make the folder {}: {}. Name another with --dir.", folder.string(),
                                error.message())};
    }
    Started started;
    for (const auto& [name, content] : files) {
        if (isThere(name)) {
            started.kept.push_back(name);
        } else {
            writeFile(folder / name, content);
            started.written.push_back(name);
        }
    }
    return started;
}

fs::path findWorkspace(const Course& course, const fs::path& folder) {
    if (!folder.empty()) {
        if (isWorkspace(folder)) {
            return folder;
        }
        // People type the unit's name, which inside the course is not the folder's path.
        for (const Unit& unit : course.units) {
            if (folder == unit.id && isWorkspace(defaultWorkspace(course, unit))) {
                return defaultWorkspace(course, unit);
            }
        }
        throw Error{
            fmt::format("{0} is not a workspace: it has no {1}. 'vksteps start UNIT --dir {0}' makes it "
                        "one, and keeps any work there.",
                        folder.string(), workspaceFileName),
            exitUsage};
    }
    for (fs::path above = fs::current_path(); above.has_relative_path(); above = above.parent_path()) {
        if (isWorkspace(above)) {
            return fs::proximate(above);
        }
    }
    std::vector<fs::path> started;
    for (const Unit& unit : course.units) {
        if (isWorkspace(defaultWorkspace(course, unit))) {
            started.push_back(defaultWorkspace(course, unit));
        }
    }
    if (started.size() != 1) {
        throw Error{"this folder is not a workspace. Name one, as in 'vksteps check DIR', or make one with "
                    "'vksteps start UNIT'.",
                    exitUsage};
    }
    return started.front();
}

} // namespace steps
