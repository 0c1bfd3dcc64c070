#include "intake/roster.hpp"

#include "common/error.hpp"
#include "course/workspace.hpp"
#include "formats/encoding.hpp"
#include "formats/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace steps {
namespace {

namespace fs = std::filesystem;
using Entries = std::vector<Entry>;

std::optional<Student> platformOwner(const Entry& entry) {
    for (const std::string& part : entry.path) {
        if (const std::optional<PlatformName> name = parsePlatformName(part)) {
            return name->student;
        }
    }
    return std::nullopt;
}

/// The likeliest reading of a name that fits all of the submission's files. A zip file names the upload
/// before any other file, and a file before a folder that was unpacked from one.
Student ownerOf(const Entries& entries) {
    std::set<std::string> uploads;
    for (const Entry& entry : entries) {
        uploads.insert(platformOwner(entry).value().upload);
    }
    const std::string upload = std::ranges::min(uploads, {}, [](const std::string& name) {
        return std::tuple{!lowerCase(name).ends_with(".zip"), name.find('.') == std::string::npos};
    });
    const std::vector<PlatformName> readings = readingsOf(upload);
    const auto fitsAll = [&](const PlatformName& reading) {
        return std::ranges::all_of(uploads, [&](const std::string& other) {
            return std::ranges::any_of(readingsOf(other), [&](const PlatformName& each) {
                return each.student.id == reading.student.id;
            });
        });
    };
    return (fitsAll(readings.front()) ? readings.front() : readings.back()).student;
}

std::set<std::string> wantedIn(const Entries& entries) {
    std::set<std::string> names;
    for (const Entry& entry : entries) {
        if (entry.kind == Entry::Kind::wanted) {
            names.insert(entry.wanted);
        }
    }
    return names;
}

/// A student's own shot_2026_10_a.png has a name like Canvas's. In a download, sources have such names too.
bool couldBeDownload(const Entries& entries) {
    return wantedIn(entries).empty() || std::ranges::any_of(entries, [](const Entry& entry) {
               return entry.kind == Entry::Kind::wanted && platformOwner(entry);
           });
}

/// Sorts what one path holds into submissions.
class Sorter {
public:
    Sorter(const Unit& unit, fs::path top, Roster& roster)
        : unit_{unit}, top_{std::move(top)}, roster_{roster} {}

    void addAsOne(Entries entries) {
        const std::string name = top_.filename();
        roster_.submissions.push_back({{.name = archiveStem(name).value_or(name)}, top_, std::move(entries)});
    }

    void sort(const Entries& entries) {
        for (const Entry& entry : entries) {
            if (entry.path.empty()) {
                refuseIfDownload(entry, entries);
                addAsOne(entries);
                return;
            }
            if (entry.kind == Entry::Kind::stray) {
                strays_.push_back(top_ / entry.path.front());
            } else if (entry.kind != Entry::Kind::other || entry.path.size() > 1 || platformOwner(entry)) {
                children_[entry.path.front()].push_back(entry);
            }
        }
        std::erase_if(children_, [](const auto& child) {
            return child.first.starts_with('.') && wantedIn(child.second).empty();
        });
        if (couldBeDownload(entries)) {
            takePlatformsEntries();
        }
        const bool isDownload = !byId_.empty();
        if (!isDownload && (!fs::is_directory(top_) || isOneStudents())) {
            addAsOne(entries);
            return;
        }
        for (auto& [id, submission] : byId_) {
            submission.student = ownerOf(submission.entries);
            roster_.submissions.push_back(std::move(submission));
        }
        addChildren();
        roster_.strays.insert(roster_.strays.end(), strays_.begin(), strays_.end());
    }

private:
    /// Where a download breaks off, we cannot even say who is missing.
    void refuseIfDownload(const Entry& whole, const Entries& entries) const {
        if (whole.kind == Entry::Kind::unreadable || std::ranges::any_of(entries, [](const Entry& entry) {
                return platformOwner(entry).has_value();
            })) {
            throw Error{fmt::format("nobody was graded, since {}{} Download it again, or unpack it yourself.",
                                    (whole.path.empty() ? top_ : top_ / whole.path.back()).string(),
                                    whole.problem)};
        }
    }

    /// A download may lie in folders or archives of its own. But a student among others who has one file with
    /// such a name is no download.
    void takePlatformsEntries() {
        const bool isAlone = children_.size() == 1;
        for (auto& [name, entries] : children_) {
            std::set<std::string> ids;
            for (const Entry& entry : entries) {
                if (const std::optional<Student> student = platformOwner(entry)) {
                    ids.insert(student->id);
                }
            }
            if (ids.empty() || !couldBeDownload(entries) ||
                (ids.size() == 1 && !isAlone && !parsePlatformName(name))) {
                continue;
            }
            Entries others;
            for (const Entry& entry : entries) {
                if (const std::optional<Student> student = platformOwner(entry)) {
                    byId_.try_emplace({student->name, student->id}, Submission{*student, top_})
                        .first->second.entries.push_back(entry);
                } else if (entry.kind == Entry::Kind::wanted) {
                    others.push_back(entry);
                } else if (!entry.problem.empty() && entry.kind != Entry::Kind::other) {
                    refuseIfDownload(entry, entries);
                }
            }
            entries = others;
        }
        std::erase_if(children_, [](const auto& child) { return child.second.empty(); });
    }

    static bool isLooseFile(const Entries& child) {
        return std::ranges::any_of(child, [](const Entry& entry) {
            return entry.kind == Entry::Kind::wanted && entry.path.size() == 1;
        });
    }

    /// A class has each file many times. One student has each once, at the top or spread over folders.
    [[nodiscard]] bool isOneStudents() const {
        if (children_.contains(workspaceFileName)) {
            return true;
        }
        std::map<std::string, int> counts;
        std::size_t holders = 0;
        bool hasLooseFile = false;
        bool hasSourceFolder = false;
        for (const auto& [name, entries] : children_) {
            hasLooseFile = hasLooseFile || isLooseFile(entries);
            const std::set<std::string> names =
                isByproduct(name) ? std::set<std::string>{} : wantedIn(entries);
            hasSourceFolder = hasSourceFolder ||
                              (!names.empty() && (name == unit_.id || name == "src" || name == "source"));
            holders += names.empty() ? 0 : 1;
            for (const std::string& wanted : names) {
                if (++counts[wanted] > 1) {
                    return false;
                }
            }
        }
        const bool isWhole =
            std::ranges::all_of(unit_.edit, [&](const auto& name) { return counts.contains(name); });
        return children_.empty() || hasLooseFile || hasSourceFolder || (holders > 1 && isWhole);
    }

    /// Sources that lie loose in a class's folder are graded too, under its name.
    void addChildren() {
        Entries loose;
        std::set<std::string> holders;
        for (auto& [name, entries] : children_) {
            if (isLooseFile(entries)) {
                loose.insert(loose.end(), entries.begin(), entries.end());
                continue;
            }
            // A folder beside its archive was unpacked from it, and takes its place.
            if (holders.contains(archiveStem(name).value_or(""))) {
                roster_.strays.push_back(top_ / name);
                continue;
            }
            if (!wantedIn(entries).empty()) {
                holders.insert(name);
            }
            for (Entry& entry : entries) {
                entry.path.erase(entry.path.begin());
            }
            roster_.submissions.push_back(
                {{.name = archiveStem(name).value_or(name)}, top_ / name, std::move(entries)});
        }
        if (!loose.empty()) {
            addAsOne(loose);
        }
    }

    const Unit& unit_;
    fs::path top_;
    Roster& roster_;
    std::map<std::string, Entries> children_;
    std::map<std::pair<std::string, std::string>, Submission> byId_;
    std::vector<std::string> strays_;
};

/// Each way is tried on those who still share a name.
void tellApart(std::vector<Submission>& submissions) {
    const auto rename = [&](const auto& newName) {
        std::map<std::string, int> uses;
        for (Submission& submission : submissions) {
            submission.student.name = validUtf8(submission.student.name);
            ++uses[submission.student.name];
        }
        for (std::size_t index = 0; index < submissions.size(); ++index) {
            if (Student& student = submissions[index].student; uses[student.name] > 1) {
                student.name = newName(submissions[index], index);
            }
        }
    };
    rename([](const Submission& each, std::size_t) {
        return each.student.id.empty() ? each.place.lexically_proximate(fs::current_path()).string()
                                       : fmt::format("{} ({})", each.student.name, each.student.id);
    });
    rename([](const Submission& each, std::size_t index) {
        return fmt::format("{} #{}", each.student.name, index + 1);
    });
}

} // namespace

std::vector<std::string> namesToList(const Unit& unit) {
    std::vector<std::string> names = unit.edit;
    names.emplace_back(workspaceFileName);
    return names;
}

Roster findSubmissions(const Unit& unit, Lister& lister, const std::vector<std::string>& paths,
                       bool eachIsOne) {
    Roster roster;
    for (const std::string& path : paths) {
        std::error_code ignored;
        const bool isArchive = fs::is_regular_file(path, ignored) && archiveStem(fs::path{path}.filename());
        if (!isArchive && !fs::is_directory(path, ignored)) {
            throw Error{fmt::format("{} {}. Name a submission's folder or archive, a folder of those, or a "
                                    "class's download.",
                                    path,
                                    fs::exists(path, ignored) ? "is no folder or archive" : "does not exist"),
                        exitUsage};
        }
        const fs::path top = fs::canonical(path);
        Sorter sorter{unit, top, roster};
        const std::vector<PlatformName> readings = readingsOf(top.filename());
        // Canvas makes only files. A folder with such a name may hold a whole class.
        const bool isNamed =
            !readings.empty() && (isArchive || readings.front().student.platform == "moodle");
        if (eachIsOne || isNamed) {
            sorter.addAsOne(lister.list(top));
            Student& student = roster.submissions.back().student;
            student = isNamed ? readings.front().student : student;
        } else {
            sorter.sort(lister.list(top));
        }
    }
    std::set<std::pair<fs::path, std::string>> seen;
    std::erase_if(roster.submissions, [&](const Submission& each) {
        return !seen.emplace(each.place, each.student.id + each.student.name).second;
    });
    tellApart(roster.submissions);
    return roster;
}

} // namespace steps
