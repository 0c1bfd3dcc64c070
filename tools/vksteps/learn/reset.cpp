#include "learn/verbs.hpp"

#include "common/error.hpp"
#include "course/json_files.hpp"
#include "course/terminal.hpp"

#include <fmt/format.h>

namespace steps {

int resetWork(const Course& course, const Workspace& workspace) {
    const std::filesystem::path backup = resetWorkspace(workspace);
    writeEditorCommands(course, workspace.unit, workspace.folder);
    fmt::print("{} has the starter again. Your work is kept in {}.\n", typed(workspace.folder),
               typed(backup));
    return exitDone;
}

} // namespace steps
