#include "verbs/verbs.hpp"

#include "common/error.hpp"
#include "process/process.hpp"

#include <fmt/format.h>

namespace steps {

void runChapter(const Course& course, const std::string& name, const std::vector<std::string>& flags) {
    const Unit& unit = course.find(name);
    if (unit.kind != UnitKind::chapter) {
        throw Error{
            fmt::format("{0} is an assignment, and run takes a chapter. Try: vksteps start {0}", unit.id),
            exitUsage};
    }
    course.make({unit.id});

    // Only the chapter finds out whether a window opens. It saves this picture if none does.
    const std::filesystem::path pictures = course.build / "pictures";
    std::filesystem::create_directories(pictures);
    Command chapter{
        .words = {(course.build / "bin" / unit.id).string()},
        .environment = {{"VKSTEPS_HEADLESS_SCREENSHOT", (pictures / (unit.id + ".png")).string()}}};
    chapter.words.insert(chapter.words.end(), flags.begin(), flags.end());
    handOver(chapter);
}

} // namespace steps
