#include "verbs/verbs.hpp"

#include "common/error.hpp"
#include "core/json_files.hpp"
#include "verbs/terminal.hpp"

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
