#include "learn/verbs.hpp"

#include "common/error.hpp"
#include "course/project.hpp"
#include "course/terminal.hpp"
#include "layers/found.hpp"

#include <fmt/format.h>

namespace steps {

int makeProject(const Course& course, const std::string& folder, const std::string& chapter) {
    const Unit& unit = course.find(chapter);
    if (unit.kind != UnitKind::chapter || unit.isChallenge()) {
        throw Error{fmt::format("{} is {}, and --from takes a chapter. Try: --from {}", unit.id,
                                unit.isChallenge() ? "a challenge" : "an assignment", unit.after),
                    exitUsage};
    }
    writeProject(course, unit, folder);
    const std::filesystem::path pinned = found::toolchain;
    const std::string cmake = pinned.empty() ? "cmake" : typed(pinned / "bin/cmake");
    fmt::print("Your own copy of {1} is in {0}. Edit chapters/{1}/main.cpp there, and run:\n"
               "  cd {0} && {2} -B build{3} && {2} --build build && build/bin/{1}\n",
               typed(folder), unit.id, cmake,
               pinned.empty() ? "" : " -G Ninja --toolchain " + typed(pinned / "toolchain.cmake"));
    return exitDone;
}

} // namespace steps
