#include "verbs/verbs.hpp"

#include "common/error.hpp"
#include "core/project.hpp"
#include "verbs/terminal.hpp"

#include <fmt/format.h>

namespace steps {

int makeProject(const Course& course, const std::string& folder, const std::string& chapter) {
    const Unit& unit = course.find(chapter);
    if (unit.kind != UnitKind::chapter) {
        throw Error{fmt::format("{} is an assignment, and --from takes a chapter. Try: --from {}", unit.id,
                                unit.after),
                    exitUsage};
    }
    writeProject(course, unit, folder);
    fmt::print("Your own copy of {1} is in {0}. Edit chapters/{1}/main.cpp there, and run:\n"
               "  cd {0} && cmake -B build && cmake --build build && build/bin/{1}\n",
               typed(folder), unit.id);
    return exitDone;
}

} // namespace steps
