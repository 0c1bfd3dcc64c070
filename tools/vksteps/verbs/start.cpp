#include "verbs/verbs.hpp"

#include "common/error.hpp"
#include "core/workspace.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace steps {

int startUnit(const Course& course, const std::string& name, const std::string& folder, bool solved) {
    const Unit& unit = course.find(name);
    if (unit.kind == UnitKind::chapter) {
        throw Error{
            fmt::format("chapters have no exercise workspace in this release. Read docs/chapters/{0}.md, "
                        "edit chapters/{0}/ in place, and try it with 'vksteps run {0}' and "
                        "'vksteps test {0}'.",
                        unit.id),
            exitUsage};
    }
    const std::filesystem::path place =
        folder.empty() ? defaultWorkspace(course, unit) : std::filesystem::path{folder};
    const Started started = startWorkspace(unit, place, solved);

    fmt::print("{}, in {}\n", unit.title, place.string());
    if (!started.written.empty()) {
        fmt::print("  wrote {}\n", fmt::join(started.written, ", "));
    }
    if (!started.kept.empty()) {
        fmt::print("  kept, unchanged: {}\n", fmt::join(started.kept, ", "));
    }
    const bool needsQuotes = place.string().find(' ') != std::string::npos;
    fmt::print("Read README.md there, edit {0}, and then run: vksteps check {2}{1}{2}\n",
               fmt::join(unit.edit, ", "), place.string(), needsQuotes ? "\"" : "");
    return exitDone;
}

} // namespace steps
