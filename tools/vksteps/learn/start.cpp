#include "learn/verbs.hpp"

#include "common/error.hpp"
#include "course/json_files.hpp"
#include "course/terminal.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace steps {

int startUnit(const Course& course, const std::string& name, const std::string& folder, bool solved) {
    const Unit& unit = course.findWithExercise(name);
    const std::filesystem::path place =
        folder.empty() ? defaultWorkspace(course, unit) : std::filesystem::path{folder};
    const Started started = startWorkspace(unit, place, solved);
    writeEditorCommands(course, unit, place);

    fmt::print("{}, in {}\n", unit.title, place.string());
    if (!started.written.empty()) {
        fmt::print("  wrote {}\n", fmt::join(started.written, ", "));
    }
    if (!started.kept.empty()) {
        fmt::print("  kept, unchanged: {}\n", fmt::join(started.kept, ", "));
    }
    if (unit.isChallenge()) {
        fmt::print("The brief is README.md there. You write {}. The other files are only to be read.\n",
                   fmt::join(unit.edit, " and "));
    } else if (unit.kind == UnitKind::chapter) {
        fmt::print("The lesson is {}, and the headers are in {}.\n", typed(course.lessonOf(unit.id)),
                   typed(shortest(unit.folder)));
    } else {
        fmt::print("The brief is README.md there.\n");
    }
    fmt::print("Edit the files, and have every save checked{}: vksteps watch {}\n",
               onWindows ? ", under WSL" : "", typed(place.generic_string()));
    return exitDone;
}

} // namespace steps
