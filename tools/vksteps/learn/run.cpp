#include "learn/verbs.hpp"

#include "common/error.hpp"
#include "common/files.hpp"
#include "course/compile.hpp"
#include "formats/text.hpp"
#include "process/process.hpp"

#include <fmt/format.h>

namespace steps {
namespace {

namespace fs = std::filesystem;

fs::path buildOwnVersion(const Course& course, const Workspace& workspace) {
    refuseOnWindows("running a workspace");
    course.prepare(workspace.unit);
    try {
        const TemporaryFolder scratch;
        compileSources(ownWork(course, workspace.unit, workspace.folder), scratch.path())
            .keepIn(workspace.build());
    } catch (const Rejected& mistake) {
        throw Error{printable(mistake.what())};
    }
    return fs::absolute(workspace.build() / workspace.unit.id);
}

fs::path buildChapter(const Course& course, const Unit& unit) {
    if (unit.kind != UnitKind::chapter) {
        throw Error{
            fmt::format("{0} is an assignment, and run takes a chapter. Try: vksteps start {0}", unit.id),
            exitUsage};
    }
    course.make({unit.id});
    return course.programOf(unit.id);
}

} // namespace

void runChapter(const Course& course, const std::string& name, const std::vector<std::string>& flags) {
    // A workspace's folder may be called as its chapter is. Only a path means the folder.
    const bool isOwn =
        isWorkspace(name) && !name.empty() &&
        (name.find_first_of(pathSeparators) != std::string::npos || course.findExactly(name) == nullptr);
    const fs::path program = isOwn ? buildOwnVersion(course, openWorkspace(course, name))
                                   : buildChapter(course, course.find(name));

    // Only the chapter finds out whether a window opens. It saves this picture if none does.
    const fs::path pictures = isOwn ? program.parent_path() : course.build / "pictures";
    fs::create_directories(pictures);
    Command chapter{
        .words = {program.string()},
        .environment = {{"VKSTEPS_HEADLESS_SCREENSHOT", (pictures / program.stem()).string() + ".png"}}};
    chapter.words.insert(chapter.words.end(), flags.begin(), flags.end());
    handOver(chapter);
}

} // namespace steps
