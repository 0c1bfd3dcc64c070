#include "learn/verbs.hpp"

#include "common/error.hpp"
#include "common/files.hpp"
#include "course/project.hpp"
#include "profile/profile.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace steps {

int printCompletion(const Course& course, const VerbFlags& verbs) {
    std::vector<std::string> names;
    for (const auto& [verb, flags] : verbs) {
        names.push_back(verb);
        fmt::print("vksteps_flags_{}='{}'\n", verb, fmt::join(flags, " "));
    }
    std::vector<std::string> units;
    for (const Unit& unit : course.units) {
        units.push_back(unit.id);
        units.insert(units.end(), unit.aliases.begin(), unit.aliases.end());
    }
    fmt::print("vksteps_examples='{}'\n", fmt::join(exampleNames(course), " "));
    fmt::print("vksteps_verbs='{}'\nvksteps_units='{}'\nvksteps_profiles='{}'\n{}", fmt::join(names, " "),
               fmt::join(units, " "), fmt::join(simulator::profileNames(), " "),
               readFile(course.source / "tools/vksteps/completion.bash"));
    return exitDone;
}

} // namespace steps
