// Picks a student's sources from all that they have handed in.
#include "intake/roster.hpp"

#include "common/error.hpp"
#include "course/workspace.hpp"
#include "formats/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

namespace steps {
namespace {

std::string shown(const Submission& submission, const Entry& entry) {
    return entry.path.empty() ? submission.place.filename().string()
                              : fmt::format("{}", fmt::join(entry.path, "/"));
}

/// In a build folder, or among the copies that `reset` and `submit` leave in a workspace.
bool isLeftOver(const Unit& unit, const Submission& submission, const Entry& entry) {
    for (auto part = entry.path.begin(); part + 1 < entry.path.end(); ++part) {
        Parts marker{entry.path.begin(), part};
        marker.emplace_back(workspaceFileName);
        const bool isInWorkspace = std::ranges::count(submission.entries, marker, &Entry::path) > 0;
        if (isByproduct(*part) || (isInWorkspace && (*part == "backups" || *part == unit.id + ".zip"))) {
            return true;
        }
    }
    return false;
}

std::vector<const Entry*> candidatesFor(const Unit& unit, const Submission& submission,
                                        const std::string& name) {
    std::vector<const Entry*> proper;
    std::vector<const Entry*> leftOver;
    for (const Entry& entry : submission.entries) {
        if (entry.wanted == name) {
            (isLeftOver(unit, submission, entry) ? leftOver : proper).push_back(&entry);
        }
    }
    return proper.empty() ? leftOver : proper;
}

/// Copies that say the same are one candidate, and an empty file is none.
std::string textOf(const Submission& submission, const std::string& name,
                   const std::vector<const Entry*>& candidates) {
    std::string text;
    const Entry* chosen = nullptr;
    for (const Entry* candidate : candidates) {
        if (!candidate->problem.empty()) {
            throw Rejected{shown(submission, *candidate) + candidate->problem};
        }
        const std::string other = readSource(candidate->content);
        if (other.empty()) {
            continue;
        }
        if (chosen != nullptr && other != text) {
            throw Rejected{
                fmt::format("Ambiguous: {} and {} differ, and either could be {}. Hand in only one.",
                            shown(submission, *chosen), shown(submission, *candidate), name)};
        }
        text = other;
        chosen = candidate;
    }
    return text;
}

} // namespace

bool looksLikeClass(const Unit& unit, const Submission& submission) {
    std::set<Parts> folders;
    for (const Entry* candidate : candidatesFor(unit, submission, unit.edit.front())) {
        folders.emplace(candidate->path.begin(), candidate->path.end() - 1);
    }
    return folders.size() > 1 && submission.student.platform.empty();
}

Sources chooseSources(const Unit& unit, const Submission& submission) {
    std::string unopened;
    std::vector<std::string> similar;
    for (const Entry& entry : submission.entries) {
        if (entry.kind == Entry::Kind::unreadable) {
            throw Error{shown(submission, entry) + entry.problem};
        }
        unopened += entry.kind == Entry::Kind::closed ? shown(submission, entry) + entry.problem + '\n' : "";
        if (entry.kind == Entry::Kind::similar && similar.size() < 5) {
            similar.push_back(shown(submission, entry));
        }
    }
    Sources sources;
    std::vector<std::string> missing;
    for (const std::string& name : unit.edit) {
        if (const std::vector<const Entry*> candidates = candidatesFor(unit, submission, name);
            candidates.empty()) {
            missing.push_back(name);
        } else {
            sources[name] = textOf(submission, name, candidates);
        }
    }
    if (!missing.empty()) {
        throw Rejected{fmt::format("{}Missing: {}. {}", firstLines(unopened, 5), fmt::join(missing, ", "),
                                   similar.empty() ? "Hand in the zip file that 'vksteps submit' makes."
                                                   : fmt::format("Only exact names are taken, so not {}.",
                                                                 fmt::join(similar, ", ")))};
    }
    for (const std::string& name : unit.edit) {
        if (sources[name].empty()) {
            throw Rejected{name + " is empty. Check that it was saved before it was handed in."};
        }
    }
    return sources;
}

} // namespace steps
