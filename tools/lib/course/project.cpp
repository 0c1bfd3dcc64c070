#include "course/project.hpp"

#include "common/error.hpp"
#include "common/files.hpp"
#include "course/new_folder.hpp"
#include "course/starter.hpp"
#include "course/zip.hpp"
#include "formats/text.hpp"
#include "profile/profile.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

namespace steps {
namespace {

namespace fs = std::filesystem;

/// The contents of files, by their paths from the folder that they will be written to.
using FileTree = std::map<fs::path, std::string>;
/// What replaces each @name@ in a template.
using Blanks = std::map<std::string, std::string>;

/// Empty where there is no such folder.
FileTree readTree(const fs::path& folder) {
    FileTree tree;
    std::error_code absent;
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator{folder, absent}) {
        if (entry.is_regular_file()) {
            tree[entry.path().lexically_relative(folder)] = withoutMarkers(readFile(entry));
        }
    }
    return tree;
}

void addUnder(FileTree& tree, const fs::path& folder, const FileTree& added) {
    for (const auto& [file, text] : added) {
        tree[folder / file] = text;
    }
}

void writeTree(const FileTree& tree, const fs::path& folder) {
    for (const auto& [file, text] : tree) {
        fs::create_directories((folder / file).parent_path());
        replaceFile(folder / file, text);
    }
}

fs::path templateFolder(const Course& course) {
    return course.source / "tools/lib/course/project";
}

/// The templates in one folder of project/, filled in, and without the ending .in.
FileTree fillTemplates(const Course& course, const fs::path& folder, const Blanks& blanks) {
    FileTree tree;
    for (auto [file, text] : readTree(templateFolder(course) / folder)) {
        for (const auto& [blank, value] : blanks) {
            text = replaceAll(text, fmt::format("@{}@", blank), value);
        }
        tree[fs::path{file}.replace_extension()] = text;
    }
    return tree;
}

/// common/, the simulator and its runner, as a CMake project.
FileTree courseTools(const Course& course) {
    FileTree tree = fillTemplates(course, "course", {{"version", STEPS_VERSION}});
    for (const char* folder : {"common", "tools/lib/formats", "tools/lib/layers", "tools/lib/process",
                               "tools/lib/simulate", "tools/simulator"}) {
        addUnder(tree, folder, readTree(course.source / folder));
    }
    std::erase_if(tree, [](const auto& file) { return file.first.parent_path() == "common/c"; });
    for (const char* name : {"AsLibrary.cmake", "Chapters.cmake", "Course.cmake", "Drivers.cmake",
                             "Headers.cmake", "Libraries.cmake", "Project.cmake", "Settings.cmake",
                             "Shaders.cmake", "shader.c.in", "shader.h.in", "validation_layer.json.in"}) {
        tree[fs::path{"cmake"} / name] = readFile(course.source / "cmake" / name);
    }
    tree["LICENSE"] = readFile(course.source / "LICENSE");
    return tree;
}

/// Every chapter's library and shaders, without the programs, the C twins and the exercises.
FileTree chapterLibraries(const Course& course) {
    FileTree tree;
    addUnder(tree, "chapters", readTree(course.source / "chapters"));
    std::erase_if(tree, [](const auto& file) {
        const std::string name = file.first.filename().string();
        return name == "main.cpp" || name == "exercise.toml" || name.starts_with("c_");
    });
    addUnder(tree, "shaders", readTree(course.source / "shaders"));
    return tree;
}

/// The game is a program to change, and not a library to call.
bool isGame(const Project& project) {
    return project.origin == "45_game";
}

/// Moves a chapter's library and shaders out of course/, to where the learner's own are.
void handOver(FileTree& tree, const std::string& chapter) {
    FileTree moved;
    for (const auto& [file, text] : tree) {
        const fs::path name = file.filename();
        if (file.parent_path() == fs::path{"course/shaders"} / chapter) {
            moved[fs::path{"shaders"} / chapter / name] = text;
        } else if (file.parent_path() != fs::path{"course/chapters"} / chapter) {
            moved[file] = text;
        } else if (name.extension() == ".cpp" || name.extension() == ".hpp") {
            moved[fs::path{"src"} / chapter / name] = text;
        } else if (name != "chapter.toml") {
            moved["assets" / name] = text;
        }
    }
    tree = std::move(moved);
}

FileTree filesFromChapter(const Course& course, const Project& project, Blanks blanks) {
    const std::vector<std::string> linked =
        isGame(project) ? course.findExactly(project.origin)->uses : std::vector(1, project.origin);
    blanks["libraries"] = fmt::format("VulkanSteps::{}", fmt::join(linked, "\n    VulkanSteps::"));
    FileTree tree = fillTemplates(course, "chapter", blanks);
    addUnder(tree, "course", courseTools(course));
    addUnder(tree, "course", chapterLibraries(course));
    if (isGame(project)) {
        handOver(tree, project.origin);
    }
    const std::string main =
        withoutMarkers(readFile(course.source / "chapters" / project.origin / "main.cpp"));
    tree["src/main.cpp"] = main;
    // The shaders that main.cpp itself uses are the learner's to change.
    for (const auto& [file, text] : readTree(course.source / "shaders" / project.origin)) {
        if (isShader(file) && main.find("\"shaders/" + file.generic_string() + ".h\"") != std::string::npos) {
            tree["shaders" / file] = text;
        }
    }
    return tree;
}

/// Takes from an example's CMakeLists.txt what it looks for, and the lines that follow its add_executable.
Blanks buildSettingsOf(const fs::path& file, const Project& project) {
    Blanks blanks{{"packages", ""}, {"settings", ""}};
    bool followsProgram = false;
    for (const std::string& line : split(replaceAll(readFile(file), "\r", ""), '\n')) {
        if (line.starts_with("find_")) {
            blanks["packages"] += line + '\n';
        } else if (followsProgram && !line.empty()) {
            blanks["settings"] +=
                replaceAll(line, '(' + project.origin + ' ', '(' + project.name + ' ') + '\n';
        } else {
            followsProgram = line.starts_with("add_executable(");
        }
    }
    return blanks;
}

FileTree filesFromExample(const Course& course, const Project& project, Blanks blanks) {
    const fs::path example = course.source / "examples" / project.origin;
    blanks.merge(buildSettingsOf(example / "CMakeLists.txt", project));
    FileTree tree = fillTemplates(course, "example", blanks);
    tree["src/main.cpp"] = withoutMarkers(readFile(example / "main.cpp"));
    addUnder(tree, "shaders", readTree(example / "shaders"));

    // Only the tests need the simulator. As one file it stays out of the learner's searches and diffs.
    const TemporaryFolder scratch;
    writeTree(courseTools(course), scratch.path() / "course");
    writeZip(scratch.path() / "simulator.zip", scratch.path(), {"course"});
    tree["tests/simulator.zip"] = readFile(scratch.path() / "simulator.zip");
    tree["tests/renderdoc.toml"] = readFile(course.source / "chapters/35_profiling/renderdoc.toml");
    return tree;
}

/// Whether CMake, a library or the course has a target or a keyword of this name.
bool isTaken(const std::string& name) {
    const std::set<std::string> taken{
        "all",           "all_build", "clean",     "debug",   "depend",     "description", "dl",
        "edit_cache",    "fmt",       "general",   "glfw",    "glm",        "help",        "install",
        "languages",     "m",         "optimized", "package", "preinstall", "pthread",     "pugixml",
        "rebuild_cache", "rt",        "run_tests", "test",    "version",    "zero_check"};
    const std::string lower = lowerCase(name);
    return taken.contains(lower) || lower.starts_with("steps_") || lower.starts_with("vksteps_") ||
           lower.starts_with("spirv-tools");
}

} // namespace

std::vector<std::string> exampleNames(const Course& course) {
    std::vector<std::string> names;
    std::error_code ignored;
    for (const fs::directory_entry& entry : fs::directory_iterator{course.source / "examples", ignored}) {
        if (fs::exists(entry.path() / "main.cpp", ignored)) {
            names.push_back(entry.path().filename().string());
        }
    }
    std::ranges::sort(names);
    return names;
}

std::string programNameFor(const fs::path& folder) {
    if (folder.empty()) {
        throw Error{"the folder's name is empty. Try: vksteps new my_game", exitUsage};
    }
    const fs::path real = (fs::weakly_canonical(fs::absolute(folder)) / "").parent_path();
    // These have a meaning in CMake's lists and patterns, in makefiles, or in the loader's search paths.
    const std::string path = real.relative_path().generic_string();
    if (const std::size_t at = path.find_first_of("\"#$*:;<>?[\\]`|\t\n\r"); at != std::string::npos) {
        throw Error{
            fmt::format("CMake cannot build in {}, because that path has {}. Name a folder without it.",
                        printable(real.string()),
                        path[at] < ' ' ? "a tab or a line break" : fmt::format("a '{}'", path[at])),
            exitUsage};
    }

    // Each run of other characters becomes one underscore.
    constexpr std::string_view allowed = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-";
    std::string name;
    bool skipped = false;
    for (const char letter : real.filename().string()) {
        if (allowed.find(letter) == std::string_view::npos || (name.empty() && letter == '-')) {
            skipped = !name.empty();
            continue;
        }
        name += std::exchange(skipped, false) ? std::string{'_', letter} : std::string{letter};
    }
    return name.empty() ? "program" : isTaken(name) ? "my_" + name : name;
}

void writeProject(const Course& course, const Project& project) {
    const NewFolder claim{project.folder};
    const fs::path parts = templateFolder(course) / "parts";
    const std::string kind = project.isFromExample ? "example" : "chapter";
    const std::string profiles = fmt::format("{}", fmt::join(simulator::profileNames(), " "));
    // They are filled in alphabetical order, so `about` may have the others in it.
    const Blanks blanks{
        {"about",
         (isGame(project) ? readFile(parts / "game.md.in") : "") + readFile(parts / (kind + ".md.in"))},
        {"commands", project.commands},
        {"kind", kind},
        {"name", project.name},
        {"origin", project.origin},
        {"profiles", prefixLines(wrapWords(profiles, 100), "    ")},
        {"renderdoc", project.isFromExample ? readFile(parts / "renderdoc.md.in") : ""},
        {"simulator", project.isFromExample ? readFile(parts / "simulator.cmake.in") : ""},
        {"stages", STEPS_SHADER_STAGES},
    };
    FileTree tree = project.isFromExample ? filesFromExample(course, project, blanks)
                                          : filesFromChapter(course, project, blanks);
    tree.merge(fillTemplates(course, "both", blanks));
    tree[".clang-format"] = readFile(course.source / ".clang-format");
    writeTree(tree, project.folder);
}

} // namespace steps
