#include "verbs/verbs.hpp"

#include "common/error.hpp"
#include "common/log.hpp"
#include "core/json_files.hpp"
#include "core/progress.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace steps {

int listUnits(const Course& course, bool asJson) {
    std::map<std::string, Progress> progress;
    std::size_t width = 0;
    for (const Unit& unit : course.units) {
        width = std::max(width, unit.id.size());
        try {
            if (const auto saved = loadProgress(unit)) {
                progress[unit.id] = *saved;
            }
        } catch (const Error& error) {
            logNotice(error.what());
        }
    }
    if (asJson) {
        fmt::print("{}", formatUnitsAsJson(course.units, progress));
        return exitDone;
    }
    for (const Unit& unit : course.units) {
        std::string note;
        if (const auto found = progress.find(unit.id); found != progress.end()) {
            note = fmt::format("  [last check: {}/{}]", found->second.score, found->second.maxScore);
        } else if (unit.kind == UnitKind::assignment) {
            note = "  [not checked yet]";
        }
        fmt::print("{:{}}  {:10}  {}{}\n", unit.id, width, unit.kindName(), unit.title, note);
    }
    return exitDone;
}

} // namespace steps
