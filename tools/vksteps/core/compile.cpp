#include "core/compile.hpp"

#include "common/error.hpp"
#include "common/files.hpp"
#include "formats/text.hpp"
#include "process/process.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace steps {
namespace {

namespace fs = std::filesystem;

/// A record holds the working directory and then the words, each ended by a zero byte. The words that write
/// to the course's build folder are left out, and so is -Werror: a warning costs no points.
Command recordedCommand(const fs::path& record) {
    const std::vector<std::string> words = split(readFile(record), '\0');
    Command command{.environment = {{"LC_ALL", "C"}}, .directory = words.at(0)};
    for (std::size_t index = 1; index < words.size(); ++index) {
        const std::string& word = words[index];
        if (word == "-o" || word == "-MT" || word == "-MF") {
            ++index;
        } else if (word.find("--dependency-file") != std::string::npos) {
            if (command.words.back() == "-Xlinker") {
                command.words.pop_back();
            }
        } else if (word != "-MD" && word != "-Werror") {
            command.words.push_back(word);
        }
    }
    return command;
}

/// Compilers exit with 1 for a mistake in the source, but also for these troubles of the machine.
bool blamesMachine(const Outcome& outcome) {
    const auto says = [&](const char* words) { return outcome.err.find(words) != std::string::npos; };
    return !outcome.exitCode || *outcome.exitCode > 2 || says("No space left on device") ||
           says("Disk quota exceeded") || says("Killed") || says("out of memory") ||
           says("since the precompiled header") || says("frontend command failed");
}

/// Returns the tool's warnings.
std::string runTool(const Command& command, const std::string& failure) {
    const Outcome outcome = runCaptured(command);
    const std::string output = firstLines(outcome.out + outcome.err, 30);
    if (outcome.succeeded()) {
        return output;
    }
    if (blamesMachine(outcome)) {
        throw Error{fmt::format("{} {}. Check this machine's memory and disk, and try again.\n{}",
                                command.words.front(), outcome.ending(), output)};
    }
    throw Rejected{
        fmt::format("{}. Mend the first error: the others often follow from it.\n{}", failure, output)};
}

} // namespace

Compiled compileSources(const Course& course, const Unit& unit, const Sources& sources,
                        const fs::path& scratch) {
    const fs::path records = course.build / "assignments" / unit.id;
    Compiled compiled{.program = scratch / unit.id};
    for (const auto& [name, text] : sources) {
        writeFile(scratch / name, text);
    }

    std::vector<std::string> objects;
    for (const std::string& name : unit.edit) {
        const fs::path ending = fs::path{name}.extension();
        const bool isShader = ending == ".comp" || ending == ".vert" || ending == ".frag";
        if (!isShader && ending != ".cpp") {
            continue;
        }
        // As in cmake/Shaders.cmake, a shader becomes a list of words that a small C file includes.
        const std::string source = isShader ? name + ".c" : name;
        Command compile = recordedCommand(records / (source + ".command"));
        if (isShader) {
            fs::copy_file(compile.directory / compile.words.back(), scratch / source);
            runTool({.words = {STEPS_GLSLANG, "--quiet", "--target-env", "vulkan1.3", "-x", "-o",
                               name + ".words", name},
                     .directory = scratch},
                    name + " does not compile");
        }
        // A bare name makes messages read "filter.cpp:12", wherever the student's folder is.
        compile.directory = scratch;
        compile.words.back() = source;
        objects.push_back((scratch / (source + ".o")).string());
        compile.words.insert(compile.words.end(), {"-o", objects.back()});
        compiled.warnings += runTool(compile, name + " does not compile");
    }

    Command link = recordedCommand(records / "link.command");
    std::erase_if(link.words, [&](const std::string& word) {
        return word.ends_with(".o") || word.ends_with("steps_shaders_" + unit.id + ".a");
    });
    link.words.insert(link.words.begin() + 1, objects.begin(), objects.end());
    link.words.insert(link.words.end(), {"-o", compiled.program.string()});
    runTool(link, "The program does not link");
    return compiled;
}

} // namespace steps
