#include "learn/verbs.hpp"

#include "common/error.hpp"
#include "course/project.hpp"
#include "course/terminal.hpp"
#include "formats/text.hpp"
#include "layers/found.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace steps {
namespace {

namespace fs = std::filesystem;

/// An example comes before a chapter's alias, so `triangle` is the example.
void chooseOrigin(const Course& course, const std::string& wanted, Project& project) {
    const std::vector<std::string> examples = exampleNames(course);
    // The shell may have completed it to a path, such as examples/cube/.
    const std::string name = lowerCase((fs::path{wanted} / "").parent_path().filename().string());
    project.isFromExample = std::ranges::count(examples, name) > 0;
    if (project.isFromExample) {
        project.origin = name;
        return;
    }
    const Unit* unit = course.findExactly(wanted);
    if (unit == nullptr) {
        throw Error{
            fmt::format("there is no example or chapter '{}'. The examples are {}, and 'vksteps list' "
                        "shows the chapters.",
                        wanted, fmt::join(examples, ", ")),
            exitUsage};
    }
    if (unit->kind != UnitKind::chapter || unit->isChallenge()) {
        throw Error{fmt::format("{} is {}, and --from takes an example or a chapter. Try: --from {}",
                                unit->id, unit->isChallenge() ? "a challenge" : "an assignment", unit->after),
                    exitUsage};
    }
    project.origin = unit->id;
}

/// With a tilde where it can, so that a README fits another user's machine too.
std::string typedFromHome(const fs::path& path) {
    const std::string home = getEnvironment("HOME") + '/';
    const std::string text = typed(path);
    return home.size() > 1 && text.starts_with(home) ? "~/" + text.substr(home.size()) : text;
}

/// They use the tools that the course itself is built with, which are known to work here.
std::string commandsToBuild(const std::string& program) {
    std::string first;
    std::string flags = std::string_view{STEPS_GENERATOR} == "Ninja" ? " -G Ninja" : "";
    if (const fs::path pinned = found::toolchain; !pinned.empty()) {
        first = fmt::format("export PATH={}:$PATH\n", typedFromHome(pinned / "bin"));
        flags += " --toolchain " + typedFromHome(pinned / "toolchain.cmake");
    } else if (!onWindows && fs::path{STEPS_CXX}.filename() != "c++") {
        flags +=
            fmt::format(" -DCMAKE_C_COMPILER={} -DCMAKE_CXX_COMPILER={}", typed(STEPS_CC), typed(STEPS_CXX));
    }
    return fmt::format("{}cmake -B build{}\ncmake --build build\nbuild/bin/{}\n", first, flags, program);
}

} // namespace

int makeProject(const Course& course, const std::string& folder, const std::string& origin) {
    Project project{.folder = folder, .name = programNameFor(folder)};
    chooseOrigin(course, origin, project);
    project.commands = commandsToBuild(project.name);
    writeProject(course, project);
    fmt::print(
        "The project {} is ready, made from the {} {}. Your code is in src/main.cpp, and README.md has "
        "the rest.\nTo build and run it:\n  cd {}\n{}",
        project.name, project.isFromExample ? "example" : "chapter", project.origin,
        typed(folder.starts_with('-') ? "./" + folder : folder), prefixLines(project.commands, "  "));
    return exitDone;
}

} // namespace steps
