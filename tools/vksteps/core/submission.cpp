#include "core/submission.hpp"

#include "common/error.hpp"
#include "core/workspace.hpp"
#include "formats/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

namespace steps {
namespace {

namespace fs = std::filesystem;

constexpr std::uintmax_t largestSource = 1 << 20;

bool holdsWork(const Unit& unit, const fs::path& folder) {
    std::error_code ignored;
    return isWorkspace(folder) || std::ranges::any_of(unit.edit, [&](const auto& name) {
               return fs::exists(folder / name, ignored);
           });
}

bool isArchive(const fs::path& file) {
    const std::set<fs::path> endings{".zip", ".tar", ".gz", ".tgz", ".xz", ".bz2", ".7z", ".rar"};
    return endings.contains(file.extension());
}

std::set<fs::path> submissionsIn(const Unit& unit, const fs::path& folder) {
    const bool isOne = holdsWork(unit, folder);
    std::set<fs::path> found;
    for (const fs::directory_entry& entry : fs::directory_iterator{folder}) {
        const std::string name = entry.path().filename().string();
        if (name.starts_with('.') || name == "__MACOSX") {
            continue;
        }
        // A stray source file in a class's folder must not hide the students beside it. An archive counts
        // too, so that its student gets a result that says why it was not graded.
        if (isOne ? holdsWork(unit, entry) : entry.is_directory() || isArchive(entry)) {
            found.insert(entry);
        }
    }
    if (isOne || found.empty()) {
        found.insert(folder);
    }
    return found;
}

} // namespace

std::vector<Submission> findSubmissions(const Unit& unit, const std::vector<std::string>& paths) {
    std::vector<Submission> submissions;
    std::set<fs::path> seen;
    std::map<std::string, int> uses;
    for (const std::string& path : paths) {
        std::error_code ignored;
        if (!fs::is_directory(path, ignored)) {
            throw Error{
                fmt::format("{} {}. Name a submission's folder, or a folder of those; unpack archives "
                            "first.",
                            path, fs::exists(path, ignored) ? "is not a folder" : "does not exist"),
                exitUsage};
        }
        for (const fs::path& found : submissionsIn(unit, fs::canonical(path))) {
            if (seen.insert(found).second) {
                submissions.push_back({.student = found.filename().string(), .path = found});
                ++uses[submissions.back().student];
            }
        }
    }
    for (Submission& submission : submissions) {
        if (uses[submission.student] > 1) {
            submission.student = submission.path.lexically_proximate(fs::current_path()).string();
        }
    }
    return submissions;
}

Sources takeSources(const Unit& unit, const fs::path& folder) {
    if (!fs::is_directory(folder)) {
        throw Error{"this is an archive, and only folders are graded. Unpack it, and grade again."};
    }
    Sources sources;
    std::vector<std::string> missing;
    for (const std::string& name : unit.edit) {
        const fs::file_status status = fs::symlink_status(folder / name);
        if (!fs::exists(status)) {
            missing.push_back(name);
        } else if (!fs::is_regular_file(status)) {
            throw Rejected{name + " is a link or a folder. Put the file itself there."};
        } else if (fs::file_size(folder / name) > largestSource) {
            throw Rejected{name + " is larger than 1 MiB. Check that it is the source file."};
        } else {
            sources[name] = readText(folder / name);
        }
    }
    if (!missing.empty()) {
        throw Rejected{
            fmt::format("Missing: {}. The folder must hold {}, by these names and not in a subfolder.",
                        fmt::join(missing, ", "), fmt::join(unit.edit, ", "))};
    }
    return sources;
}

} // namespace steps
