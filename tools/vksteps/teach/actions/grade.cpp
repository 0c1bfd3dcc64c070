#include "actions/actions.hpp"

#include "actions/choices.hpp"
#include "actions/delivery.hpp"
#include "actions/progress_bar.hpp"
#include "common/error.hpp"
#include "common/log.hpp"
#include "course/flags.hpp"
#include "intake/roster.hpp"
#include "marking/digest.hpp"
#include "marking/marker.hpp"

#include <fmt/ranges.h>

namespace steps {
namespace {

Isolation chooseIsolation(const std::string& asked) {
    std::string reasons;
    const Isolation isolation = asked.empty() ? bestIsolation(reasons) : *isolationNamed(asked);
    if (asked.empty() && isolation == Isolation::none) {
        throw Error{
            "nobody was graded, since there is no sandbox here, and students' code would run with all "
            "your rights." +
            reasons + "\nSee docs/sandbox.md. In a throwaway machine, go on with --sandbox none."};
    }
    if (const std::string reason = asked.empty() ? "" : whyUnavailable(isolation); !reason.empty()) {
        throw Error{fmt::format("--sandbox {} does not work here: {}", asked, reason)};
    }
    if (isolation == Isolation::user) {
        logNotice(
            "grading without namespaces. Students' code runs as an unprivileged user, with limits and no "
            "network, but it can read whatever every user of this machine may, perhaps the solutions too." +
            reasons);
    } else if (isolation == Isolation::none) {
        logNotice("grading is not sandboxed: students' code can read and change all your files.");
    }
    return isolation;
}

void tellOfDoubts(const Unit& unit, const Roster& roster) {
    if (!roster.strays.empty()) {
        logNotice(printable(fmt::format("these files are nobody's, and are passed over. A submission is a "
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
        marks.submissions.push_back({.student = ours.back()->student});
    }
    const Delivery delivery{arguments, marks};
    tellOfDoubts(unit, roster);

    const Marker marker{course, unit, chooseIsolation(arguments.sandbox), arguments.fresh};
    logLine(fmt::format("vksteps: grading {} submission(s) with the tests of {}", ours.size(),
                        shortest(unit.folder).string()));
    {
        ProgressBar progress{ours.size()};
        forEachInParallel(ours.size(), jobs, [&](std::size_t index) {
            Marker::Answer answer = marker.mark([&] { return chooseSources(unit, *ours[index]); });
            marks.submissions[index].result = std::move(answer.result);
            progress.advance(ours[index]->student.name, answer.wasStored);
        });
    }
    return delivery.deliver(std::move(marks));
}

} // namespace steps
