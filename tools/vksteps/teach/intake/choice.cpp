#include "intake/choice.hpp"

#include "common/error.hpp"
#include "course/starter.hpp"
#include "formats/text.hpp"
#include "intake/evidence.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

namespace steps {
namespace {

using Candidates = std::vector<const Entry*>;

/// From below any platform's folder, and without its prefix, so that it is the name that the student gave.
std::string shown(const Submission& submission, const Entry& entry) {
    Parts path = entry.path;
    const auto named =
        std::ranges::find_if(path, [](const std::string& part) { return !readingsOf(part).empty(); });
    if (named != path.end() && !submission.student.platform.empty()) {
        path.erase(path.begin(),
                   named + (readingsOf(*named).front().file.empty() && named + 1 != path.end() ? 1 : 0));
    }
    return path.empty() ? submission.place.filename().string() : fmt::format("{}", fmt::join(path, "/"));
}

/// Whether the instructor's words are parts of the path, from any depth on.
bool isAskedFor(const Entry& entry, const std::string& asked) {
    Parts asGiven = entry.path;
    for (std::string& part : asGiven) {
        const std::vector<PlatformName> readings = readingsOf(part);
        part = readings.empty() || readings.front().file.empty() ? part : readings.front().file;
    }
    const Parts parts = split(replaceAll(asked, "\\", "/"), '/');
    return !std::ranges::search(entry.path, parts).empty() || !std::ranges::search(asGiven, parts).empty();
}

/// Leaves them all where none is wanted.
void prefer(Candidates& candidates, const auto& isWanted) {
    if (std::ranges::any_of(candidates, isWanted)) {
        std::erase_if(candidates, std::not_fn(isWanted));
    }
}

class Chooser {
public:
    Chooser(const Unit& unit, const Submission& submission, const std::vector<std::string>& asked)
        : unit_{unit}, submission_{submission}, asked_{asked}, starter_{starterSources(unit)} {}

    Choice choose() {
        for (const std::string& asked : asked_) {
            if (std::ranges::none_of(submission_.entries, [&](const Entry& entry) {
                    return !entry.content.empty() && isAskedFor(entry, asked);
                })) {
                throw Undecided{"The file that was chosen, " + asked + ", is not among its sources.",
                                allSources()};
            }
        }
        std::vector<std::string> missing;
        for (const std::string& name : unit_.edit) {
            const Candidates candidates = candidatesFor(name);
            choice_.sources[name] = candidates.empty() ? "" : take(name, candidates);
            if (candidates.empty()) {
                missing.push_back(name);
            }
        }
        if (!missing.empty() && (missing.size() == unit_.edit.size() || !unopened().empty())) {
            const std::string& upload = submission_.student.upload;
            const bool isTyped = upload.ends_with("_link.html") || upload.ends_with("_text.html") ||
                                 upload.find("_onlinetext") != std::string::npos;
            throw Undecided{fmt::format("{}Missing: {}. Hand in the zip file that 'vksteps submit' makes.",
                                        isTyped ? "It is a link or a text. " : firstLines(unopened(), 5),
                                        fmt::join(missing, ", ")),
                            allSources()};
        }
        if (missing.empty() &&
            std::ranges::all_of(choice_.sources, [](auto& file) { return file.second.empty(); })) {
            throw Rejected{unit_.edit.front() +
                           " is empty. Check that it was saved before it was handed in."};
        }
        for (auto& [name, text] : choice_.sources) {
            if (text.empty()) {
                text = starter_.at(name);
                note(name + " is missing or empty, so the starter's was graded in its place.",
                     /*isInferred=*/true);
            }
        }
        return choice_;
    }

private:
    [[nodiscard]] Candidates where(const auto& fits) const {
        Candidates found;
        for (const Entry& entry : submission_.entries) {
            if (fits(entry)) {
                found.push_back(&entry);
            }
        }
        return found;
    }

    [[nodiscard]] std::vector<std::string> pathsOf(const Candidates& candidates) const {
        std::vector<std::string> paths;
        for (std::size_t index = 0; index < std::min<std::size_t>(candidates.size(), 5); ++index) {
            paths.push_back(shown(submission_, *candidates[index]));
        }
        return paths;
    }

    [[nodiscard]] std::vector<std::string> allSources() const {
        return pathsOf(where([](const Entry& entry) {
            return !entry.content.empty() && entry.problem.empty() && !entry.wanted.ends_with(".toml");
        }));
    }

    [[nodiscard]] std::string unopened() const {
        std::string lines;
        for (const Entry* entry : where([](const Entry& each) { return each.kind == Entry::Kind::closed; })) {
            lines += shown(submission_, *entry) + entry->problem + '\n';
        }
        return lines;
    }

    /// What cannot be read is told from every other text.
    [[nodiscard]] std::string textOf(const Entry* entry) const {
        return entry->problem.empty() ? readSource(entry->content) : entry->content.string();
    }

    [[nodiscard]] bool isAsked(const Entry* entry) const {
        return std::ranges::any_of(asked_,
                                   [&](const std::string& asked) { return isAskedFor(*entry, asked); });
    }

    /// Those with the best claim to the name, by what they are called and whether they hold any work.
    [[nodiscard]] Candidates candidatesFor(const std::string& name) const {
        const auto isAlike = [&](const std::string& other) { return couldBe(other, name); };
        const bool isOnlyOfItsKind = std::ranges::count_if(unit_.edit, isAlike) == 1;
        const auto isNamed = [&](const Entry* entry) {
            return entry->wanted == name || resembles(entry->path.back(), name);
        };
        Candidates candidates = where([&](const Entry& entry) {
            return entry.wanted == name ||
                   (entry.kind == Entry::Kind::other && !entry.path.empty() && isAlike(entry.path.back()) &&
                    (isOnlyOfItsKind || isNamed(&entry)));
        });
        // A file that the instructor names whole is that one, though others have its name further down.
        prefer(candidates, [&](const Entry* entry) {
            return std::ranges::count(asked_, shown(submission_, *entry)) > 0;
        });
        prefer(candidates, [&](const Entry* entry) { return isAsked(entry); });
        prefer(candidates, [&](const Entry* entry) { return !isLeftOver(unit_, submission_, *entry); });
        prefer(candidates, isNamed);
        prefer(candidates, [&](const Entry* entry) { return !textOf(entry).empty(); });
        prefer(candidates, [&](const Entry* entry) { return textOf(entry) != starter_.at(name); });
        return candidates;
    }

    std::string take(const std::string& name, const Candidates& candidates) {
        const auto isBeaten = [&](const Entry* entry, const Candidates& rivals) {
            return std::ranges::any_of(
                rivals, [&](const Entry* rival) { return supersedes(submission_, *rival, *entry); });
        };
        Candidates left = candidates;
        prefer(left, [&](const Entry* entry) { return !isBeaten(entry, candidates); });
        const Entry* chosen = left.front();
        std::string text = textOf(chosen);
        for (const Entry* rival : left) {
            if (textOf(rival) != text) {
                throw Undecided{fmt::format("Ambiguous: {} and {} differ, and either could be {}.",
                                            shown(submission_, *chosen), shown(submission_, *rival), name),
                                pathsOf(left)};
            }
        }
        if (!chosen->problem.empty()) {
            throw Undecided{shown(submission_, *chosen) + chosen->problem, allSources()};
        }
        for (const Entry* closed :
             where([](const Entry& entry) { return entry.kind == Entry::Kind::closed; })) {
            if (!isAsked(chosen) && isLaterUpload(*closed, *chosen)) {
                throw Undecided{"The latest upload cannot be opened: " + shown(submission_, *closed) +
                                    closed->problem,
                                pathsOf({chosen})};
            }
        }
        const std::vector<std::string> passedOver = pathsOf(where([&](const Entry& entry) {
            const bool isRival =
                entry.wanted == name || (entry.kind == Entry::Kind::other && !entry.path.empty() &&
                                         resembles(entry.path.back(), name));
            return isRival && !isLeftOver(unit_, submission_, entry) && textOf(&entry) != text &&
                   !textOf(&entry).empty();
        }));
        if (!passedOver.empty() || chosen->wanted != name) {
            note(fmt::format("{} was graded as {}{}{}.", shown(submission_, *chosen), name,
                             passedOver.empty() ? "" : ", and not ", fmt::join(passedOver, " or ")),
                 !isAsked(chosen));
        }
        return text;
    }

    void note(const std::string& sentence, bool isInferred) {
        choice_.notes.push_back(sentence);
        choice_.isInferred = choice_.isInferred || isInferred;
    }

    const Unit& unit_;
    const Submission& submission_;
    const std::vector<std::string>& asked_;
    Sources starter_;
    Choice choice_;
};

} // namespace

Choice chooseSources(const Unit& unit, const Submission& submission, const std::vector<std::string>& asked) {
    for (const Entry& entry : submission.entries) {
        if (entry.kind == Entry::Kind::unreadable) {
            throw Error{shown(submission, entry) + entry.problem};
        }
    }
    return Chooser{unit, submission, asked}.choose();
}

bool looksLikeClass(const Unit& unit, const Submission& submission) {
    std::set<Parts> folders;
    for (const Entry& entry : submission.entries) {
        if (entry.wanted == unit.edit.front() && !isLeftOver(unit, submission, entry)) {
            folders.emplace(entry.path.begin(), entry.path.end() - 1);
        }
    }
    return folders.size() > 1 && submission.student.platform.empty();
}

} // namespace steps
