#include "actions/actions.hpp"

#include "actions/choices.hpp"
#include "actions/delivery.hpp"
#include "actions/progress_bar.hpp"
#include "common/error.hpp"
#include "common/log.hpp"
#include "formats/encoding.hpp"
#include "formats/flags.hpp"
#include "intake/choice.hpp"
#include "marking/digest.hpp"
#include "marking/marker.hpp"
#include "process/janitor.hpp"

#include <fmt/ranges.h>

namespace steps {
namespace {

Isolation chooseIsolation(const std::string& asked) {
    std::string reasons;
    const Isolation isolation = asked.empty() ? bestIsolation(reasons) : *isolationNamed(asked);
    if (asked.empty() && isolation == Isolation::none) {
        throw Error{"nobody was graded, since no sandbox here can keep students' code from the solutions and "
                    "from each other's work." +
                    reasons + "\nSee docs/sandbox.md. In a throwaway machine, go on with --sandbox none."};
    }
    if (const std::string reason = asked.empty() ? "" : whyUnavailable(isolation); !reason.empty()) {
        throw Error{fmt::format("--sandbox {} does not work here: {}", asked, reason)};
    }
    if (isolation == Isolation::user && !hidesFiles(isolation)) {
        logNotice(
            "grading without namespaces or Landlock. Students' code runs as an unprivileged user, with "
            "limits and no "
            "network, but it can read whatever every user of this machine may, perhaps the solutions too.");
    } else if (isolation == Isolation::none) {
        logNotice("grading is not sandboxed: students' code can read and change all your files.");
    }
    return isolation;
}

/// Every sandbox shows the system's files, such as /usr.
void requireOutOfSight(const Course& course, const TeachingArguments& arguments) {
    std::vector<std::filesystem::path> secrets{arguments.items.begin(), arguments.items.end()};
    secrets.insert(secrets.end(), {arguments.output, arguments.gradebook, course.own, storeFolder(),
                                   usersTemporaryFolder()});
    for (const std::filesystem::path& secret : secrets) {
        if (!secret.empty() && isInEverySandbox(secret)) {
            throw Error{"nobody was graded, since " + secret.string() +
                        " lies among the system's files, which students' code can read. Move it elsewhere."};
        }
    }
}

/// Fills in all but the student, and says whether the result was stored. The graded text of each file goes to
/// `folder`.
bool markSubmission(const Marker& marker, const std::function<Choice()>& choose,
                    const std::filesystem::path& folder, Marked& marked) {
    bool isInferred = false;
    const Marker::Answer answer = marker.mark([&] {
        try {
            const Choice choice = choose();
            for (const auto& [name, text] : choice.sources) {
                marked.sources[name] = keepIn(folder, text, ".txt");
            }
            marked.notes = choice.notes;
            isInferred = choice.isInferred;
            return choice.sources;
        } catch (const Undecided& undecided) {
            marked.doubt = validUtf8(undecided.what());
            marked.rivals = undecided.rivals();
            throw;
        }
    });
    marked.result = answer.result;
    if (isInferred && marked.result.score() == 0) {
        marked.doubt = validUtf8(
            fmt::format("It earns nothing, perhaps only for its files: {}", fmt::join(marked.notes, " ")));
    }
    marked.result.graded = marked.result.graded && marked.doubt.empty();
    return answer.wasStored;
}

void tellOfDoubts(const Unit& unit, const Roster& roster) {
    if (!roster.strays.empty()) {
        logNotice(printable(
            fmt::format("these files are passed over, as nobody's or as unpacked already. A submission is a "
                        "folder, or an archive with its usual ending: {}",
                        fmt::join(roster.strays, ", "))));
    }
    std::vector<std::string> crowded;
    for (const Submission& submission : roster.submissions) {
        if (looksLikeClass(unit, submission)) {
            crowded.push_back(submission.student.name);
        }
    }
    if (!crowded.empty()) {
        logNotice(printable(fmt::format("each of these is taken for one student, but has sources in several "
                                        "places. If it is a class, unpack it and name its folder: {}",
                                        fmt::join(crowded, ", "))));
    }
}

std::string fingerprintOf(const Unit& unit, const Roster& roster) {
    std::string text = fmt::format("{} {}\n", unit.id, unit.seed);
    for (const RubricLine& line : unit.rubric) {
        text += fmt::format("{} {}\n", line.name, line.points);
    }
    for (const Submission& submission : roster.submissions) {
        text += submission.student.name + '\n';
    }
    return sha256(text).substr(0, 16);
}

} // namespace

int gradeClass(const Course& course, const TeachingArguments& arguments) {
    const Unit unit = chooseUnit(course, arguments);
    const std::size_t jobs = chooseJobs(arguments);
    const Shard shard = parseShard(arguments.shard);
    Marks marks{.unit = unit.id, .title = unit.title, .shard = shard.number, .shards = shard.count};
    if (marks.shards > 1 && !arguments.gradebook.empty()) {
        throw Error{"a shard has only part of the class. Give --gradebook to 'vksteps merge'.", exitUsage};
    }

    Lister lister{namesToList(unit),
                  arguments.output.empty()
                      ? ""
                      : std::filesystem::weakly_canonical(std::filesystem::absolute(arguments.output))};
    const Roster roster =
        findSubmissions(unit, lister, arguments.items, arguments.one || isForOneStudent(arguments.format));
    marks.fingerprint = fingerprintOf(unit, roster);
    std::vector<const Submission*> ours;
    for (std::size_t index = marks.shard - 1; index < roster.submissions.size(); index += marks.shards) {
        ours.push_back(&roster.submissions[index]);
        marks.submissions.push_back(
            {.student = ours.back()->student, .place = validUtf8(ours.back()->place.string())});
    }
    Delivery delivery{course, arguments, std::move(marks)};
    tellOfDoubts(unit, roster);

    const Isolation isolation = chooseIsolation(arguments.sandbox);
    if (hidesFiles(isolation)) {
        requireOutOfSight(course, arguments);
    }
    const Marker marker{course, unit, isolation, arguments.fresh};
    const TemporaryFolder sources;
    logLine(fmt::format("vksteps: grading {} submission(s) with the tests of {}", ours.size(),
                        shortest(unit.folder).string()));
    {
        ProgressBar progress{ours.size()};
        forEachInParallel(ours.size(), jobs, [&](std::size_t index) {
            const auto choose = [&] { return chooseSources(unit, *ours[index], delivery.filesOf(index)); };
            progress.advance(ours[index]->student.name,
                             markSubmission(marker, choose, sources.path(), delivery.submission(index)));
        });
    }
    return delivery.deliver();
}

} // namespace steps
