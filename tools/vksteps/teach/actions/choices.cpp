#include "actions/choices.hpp"

#include "common/error.hpp"
#include "formats/flags.hpp"

#include <fmt/format.h>

#include <thread>

namespace steps {

std::size_t chooseJobs(const TeachingArguments& arguments) {
    return arguments.jobs.empty() ? std::max(1U, std::thread::hardware_concurrency())
                                  : numberFor("--jobs", arguments.jobs, 1, 500);
}

Unit chooseUnit(const Course& course, const TeachingArguments& arguments) {
    Unit unit = course.findWithExercise(arguments.unit);
    // A path is taken for its last name, which could be that of one of ours.
    if (std::error_code ignored; std::filesystem::exists(arguments.unit + "/assignment.toml", ignored) &&
                                 !std::filesystem::equivalent(arguments.unit, unit.folder, ignored)) {
        throw Error{fmt::format("{} is in a course of your own. Name that course's folder with --course.",
                                arguments.unit),
                    exitUsage};
    }
    if (!arguments.seed.empty()) {
        unit.seed = static_cast<std::int64_t>(numberFor("--seed", arguments.seed, 0, UINT32_MAX));
    }
    return unit;
}

const Unit& findAssignment(const Course& course, const std::string& name) {
    const Unit& unit = course.find(name);
    if (unit.kind != UnitKind::assignment) {
        throw Error{unit.id + " is a chapter, and this takes an assignment. Run 'vksteps list' to see them.",
                    exitUsage};
    }
    return unit;
}

Isolation bestIsolation(std::string& reasons) {
    for (const Isolation isolation : {Isolation::namespaces, Isolation::user}) {
        std::string reason = whyUnavailable(isolation);
        if (reason.empty() && !hidesFiles(isolation)) {
            reason = "this kernel has no Landlock, so the code could read whatever every user may";
        }
        if (reason.empty()) {
            return isolation;
        }
        reasons += fmt::format("\n    {}: {}", nameOf(isolation), reason);
    }
    return Isolation::none;
}

} // namespace steps
