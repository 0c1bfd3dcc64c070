#include "learn/verbs.hpp"

#include "common/error.hpp"
#include "common/log.hpp"
#include "course/json_files.hpp"
#include "course/progress.hpp"
#include "course/terminal.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace steps {

int listUnits(const Course& course, bool asJson) {
    std::map<std::string, Progress> progress;
    for (const std::vector<Unit>* units : {&course.units, &course.challenges}) {
        for (const Unit& unit : *units) {
            try {
                if (const auto saved = loadProgress(unit)) {
                    progress[unit.id] = *saved;
                }
            } catch (const Error& error) {
                logNotice(error.what());
            }
        }
    }
    const auto isDone = [&](const Unit& unit) {
        return progress.contains(unit.id) && progress[unit.id].score == progress[unit.id].maxScore;
    };
    // Whoever has skipped ahead goes on from there.
    const auto afterLastDone = std::find_if(course.units.rbegin(), course.units.rend(), isDone).base();
    const Unit* next = afterLastDone == course.units.end() ? nullptr : &*afterLastDone;
    if (asJson) {
        fmt::print("{}", formatUnitsAsJson(course, progress, next));
        return exitDone;
    }
    const auto print = [&](const std::vector<Unit>& units) {
        std::size_t width = 0;
        for (const Unit& unit : units) {
            width = std::max(width, unit.id.size());
        }
        for (const Unit& unit : units) {
            std::string note;
            if (const auto found = progress.find(unit.id); found != progress.end()) {
                note = fmt::format("  [last check: {}/{}]", found->second.score, found->second.maxScore);
            }
            fmt::print("{:{}}  {:10}  {}{}{}\n", unit.id, width, unit.kindName(), unit.title,
                       isDone(unit) ? inked(Ink::green, note + " done") : note,
                       &unit == next ? "  <- next" : "");
        }
    };
    print(course.units);
    if (!course.challenges.empty()) {
        fmt::print(
            "\nEach challenge goes further than its chapter's exercise: vksteps start NN --challenge\n");
        print(course.challenges);
    }
    return exitDone;
}

} // namespace steps
