#include "course/tool_confinement.hpp"

#include "common/files.hpp"
#include "formats/text.hpp"

namespace steps {
namespace {

namespace fs = std::filesystem;

void addFilesBelow(const fs::path& folder, const char* extension, Paths& paths) {
    std::error_code absent;
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator{folder, absent}) {
        if (entry.path().extension() == extension) {
            paths.push_back(entry);
        }
    }
}

void addIncludeFolder(const Work& work, const fs::path& folder, Paths& paths) {
    if (folder == work.course.source / "shaders") {
        addFilesBelow(folder, ".glsl", paths);
    } else if (folder.filename().string().starts_with("steps_shaders_")) {
        // Beside the headers lies the SPIR-V of the solution.
        paths.push_back(folder / "shaders");
    } else {
        paths.push_back(folder);
    }
    if (folder.parent_path().filename() == "include" && folder.filename().string().starts_with("steps_")) {
        // Each of these has one line, which includes the real header. See cmake/Headers.cmake.
        Paths forwarders;
        addFilesBelow(folder, ".hpp", forwarders);
        for (const fs::path& forwarder : forwarders) {
            const fs::path header = split(readFile(forwarder), '"').at(1);
            // One folder is quicker to mount than its files, and this one holds no answers.
            paths.push_back(header.parent_path() == work.course.source / "common" ? header.parent_path()
                                                                                  : header);
        }
    }
}

/// For a compiler that is installed apart from the system.
void addToolchain(const fs::path& program, Paths& paths) {
    if (program.is_absolute() && !fs::canonical(program.parent_path()).string().starts_with("/usr/")) {
        for (const char* part : {"bin", "include", "lib", "lib64", "libexec"}) {
            paths.push_back(program.parent_path().parent_path() / part);
        }
    }
}

} // namespace

Limits toolLimits() {
    return {.time = 6 * learnersTimeLimit(), .memoryMib = 2048, .diskMib = 256, .mayStartPrograms = true};
}

Confinement toolConfinement(const Work& work, const Command& command, const fs::path& scratch) {
    const Course& course = work.course;
    Paths readable{course.source / "common"};
    if (work.unit.kind == UnitKind::assignment) {
        addFilesBelow(work.unit.folder / "program", ".hpp", readable);
    } else {
        addFilesBelow(work.unit.folder, ".hpp", readable);
    }
    addToolchain(command.words.front(), readable);
    for (std::size_t index = 1; index < command.words.size(); ++index) {
        const std::string& word = command.words[index];
        const fs::path file = (command.directory / word).lexically_normal();
        if (word.starts_with("-I")) {
            addIncludeFolder(work, word.substr(2), readable);
        } else if (command.words[index - 1] == "-isystem") {
            addIncludeFolder(work, word, readable);
        } else if (std::error_code ignored; file.parent_path() != scratch && !word.starts_with("/usr/lib/") &&
                                            fs::is_regular_file(file, ignored)) {
            // Beside the header to precompile, GCC looks for the result, and Clang for its source.
            readable.insert(readable.end(), {file, file.string() + ".gch", file.string() + ".cxx"});
        }
    }
    return {.isolation = *work.isolation,
            .limits = toolLimits(),
            .readable = readable,
            .writable = {scratch},
            .secret = {course.source, course.build, course.own}};
}

} // namespace steps
