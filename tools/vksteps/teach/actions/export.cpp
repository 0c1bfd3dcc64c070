#include "actions/actions.hpp"

#include "actions/choices.hpp"
#include "common/error.hpp"
#include "common/files.hpp"
#include "edition/copy.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

namespace steps {

int exportEdition(const Course& course, const TeachingArguments& arguments) {
    std::set<std::string> ids;
    for (const std::string& name : arguments.items) {
        ids.insert(findAssignment(course, name).id);
    }
    for (const Unit& unit : course.units) {
        if (arguments.items.empty() && unit.kind == UnitKind::assignment) {
            ids.insert(unit.id);
        }
    }
    const NewFolder claim = claimNewFolder(course, arguments.folder);

    // Made apart, so that a failure leaves nothing that could be handed out with a hidden test still in it.
    const TemporaryFolder draft;
    copyCourse(course, draft.path());
    for (const std::string& id : ids) {
        copyForStudents(course, course.find(id), draft.path() / "assignments" / id);
    }
    copyTree(draft.path(), arguments.folder);
    fmt::print("Wrote the students' edition to {}, with every chapter and these assignments: {}\n",
               arguments.folder, fmt::join(ids, ", "));
    return exitDone;
}

} // namespace steps
