#include "course/project.hpp"

#include "common/files.hpp"
#include "course/new_folder.hpp"
#include "course/starter.hpp"

#include <fmt/format.h>

#include <set>

namespace steps {
namespace {

namespace fs = std::filesystem;

void addUsed(const Course& course, const Unit& chapter, std::set<std::string>& ids) {
    if (ids.insert(chapter.id).second) {
        for (const std::string& used : chapter.uses) {
            addUsed(course, course.find(used), ids);
        }
    }
}

/// Leaves out the C twins, the exercises, and the programs of all chapters but one.
bool belongsInProject(const fs::path& file, const Unit& chapter) {
    const std::string name = file.filename().string();
    const bool isOtherProgram =
        name == "main.cpp" && *file.begin() == "chapters" && file.parent_path().filename() != chapter.id;
    return !isOtherProgram && !name.starts_with("c_") && name != "exercise.toml" &&
           file.parent_path() != "common/c";
}

} // namespace

void writeProject(const Course& course, const Unit& chapter, const fs::path& folder) {
    const NewFolder claim{folder};
    std::set<std::string> ids;
    addUsed(course, chapter, ids);
    // The simulator is what lets a program run with no display, save a screenshot, and try other GPUs.
    std::vector<fs::path> parts{"common", "tools/lib/formats", "tools/simulator"};
    for (const std::string& id : ids) {
        parts.insert(parts.end(), {fs::path{"chapters"} / id, fs::path{"shaders"} / id});
    }
    std::vector<fs::path> files{"LICENSE", ".clang-format"};
    for (const char* name : {"Chapters.cmake", "Course.cmake", "Headers.cmake", "Libraries.cmake",
                             "Settings.cmake", "Shaders.cmake", "shader.c.in", "shader.h.in"}) {
        files.push_back(fs::path{"cmake"} / name);
    }
    for (const fs::path& part : parts) {
        std::error_code absent;
        for (const fs::directory_entry& entry :
             fs::recursive_directory_iterator{course.source / part, absent}) {
            if (const fs::path file = entry.path().lexically_relative(course.source);
                entry.is_regular_file() && belongsInProject(file, chapter)) {
                files.push_back(file);
            }
        }
    }
    for (const fs::path& file : files) {
        fs::create_directories((folder / file).parent_path());
        replaceFile(folder / file, withoutMarkers(readFile(course.source / file)));
    }
    for (const std::string name : {"CMakeLists.txt", "README.md"}) {
        const std::string pattern = readFile(course.source / "tools/lib/course/project" / (name + ".in"));
        replaceFile(folder / name, fmt::format(fmt::runtime(pattern), fmt::arg("chapter", chapter.id)));
    }
    replaceFile(folder / ".gitignore", "/build/\n");
}

} // namespace steps
