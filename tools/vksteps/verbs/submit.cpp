#include "verbs/verbs.hpp"

#include "common/error.hpp"
#include "common/files.hpp"
#include "process/process.hpp"
#include "verbs/terminal.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace steps {

int submitWork(const Course& course, const Workspace& workspace, const std::string& archive) {
    namespace fs = std::filesystem;
    const fs::path file =
        archive.empty() ? workspace.folder / (workspace.unit.id + ".zip") : fs::path{archive};
    if (file.extension() != ".zip") {
        throw Error{"submit writes a zip file, so --output needs a name that ends in .zip.", exitUsage};
    }
    requireWritable(file);
    const Checked checked = checkAndReport(course, workspace);
    if (checked == Checked::notCompiled) {
        throw Error{
            "nothing was packed, since files that do not compile earn nothing. Mend them, and submit again."};
    }

    const TemporaryFolder scratch;
    Command zip{.words = {STEPS_CMAKE, "-E", "tar", "cf", (scratch.path() / "work.zip").string(),
                          "--format=zip", workspaceFileName},
                .directory = workspace.folder};
    zip.words.insert(zip.words.end(), workspace.unit.edit.begin(), workspace.unit.edit.end());
    if (const Outcome outcome = runCaptured(zip); !outcome.succeeded()) {
        throw Error{"cannot pack the files. Check that the disk has room.\n" + outcome.err};
    }
    replaceFile(file, readFile(scratch.path() / "work.zip"));
    fmt::print("\nPacked {} into {}. Hand that in.{}\n", fmt::join(workspace.unit.edit, ", "), typed(file),
               checked == Checked::passed ? "" : " It does not pass every test yet.");
    return exitDone;
}

} // namespace steps
