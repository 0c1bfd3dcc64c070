#include "core/compile.hpp"

#include "common/error.hpp"
#include "common/files.hpp"
#include "core/tool_confinement.hpp"
#include "formats/text.hpp"
#include "process/process.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <future>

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
bool blamesMachine(const Work& work, const Outcome& outcome) {
    const auto isTrouble = [&](const std::string& line) {
        const auto says = [&](const char* words) { return line.find(words) != std::string::npos; };
        const auto isAbout = [&](const std::string& name) { return says((name + ':').c_str()); };
        // A message about the source, or a quotation from it, may hold any words.
        return !line.starts_with(' ') && std::ranges::none_of(work.unit.edit, isAbout) &&
               (says("No space left on device") || says("Disk quota exceeded") || says("Killed") ||
                says("out of memory") || says("since the precompiled header") ||
                says("frontend command failed"));
    };
    return !outcome.exitCode || *outcome.exitCode > 2 ||
           std::ranges::any_of(split(outcome.err, '\n'), isTrouble);
}

/// Returns the tool's warnings.
std::string runTool(const Work& work, const fs::path& scratch, const Command& command,
                    const std::string& failure) {
    const Outcome outcome =
        work.isolation ? runConfined(command, toolConfinement(work, command, scratch)) : runCaptured(command);
    const std::string output = firstLines(outcome.out + outcome.err, 30);
    if (outcome.succeeded()) {
        return output;
    }
    if (work.isolation && (outcome.timedOut || !outcome.limit.empty())) {
        throw Rejected{
            fmt::format("{}: the compiler {}. Look for a template, a macro or an include that never "
                        "ends.\n{}",
                        failure, outcome.ending(), output)};
    }
    if (blamesMachine(work, outcome)) {
        throw Error{fmt::format("{} {}. Check this machine's memory and disk, and try again.\n{}",
                                command.words.front(), outcome.ending(), output)};
    }
    throw Rejected{
        fmt::format("{}. Mend the first error: the others often follow from it.\n{}", failure, output)};
}

/// Makes <name>.o in `scratch`, and returns the warnings.
std::string compileOne(const Work& work, const std::string& name, const fs::path& scratch) {
    const Course& course = work.course;
    // As in cmake/Shaders.cmake, a shader becomes a list of words that a small C file includes.
    const std::string source = isShader(name) ? name + ".c" : name;
    Command compile = recordedCommand(recordsOf(work.unit) / (source + ".command"));
    if (isShader(name)) {
        fs::copy_file(compile.directory / compile.words.back(), scratch / source);
        runTool(work, scratch,
                {.words = {STEPS_GLSLANG, "--quiet", "--target-env", "vulkan1.3",
                           "-I" + (course.source / "shaders").string(), "-x", "-o", name + ".words", name},
                 .directory = scratch},
                name + " does not compile");
    }
    // A bare name makes messages read "filter.cpp:12", wherever the learner's folder is. A debugger is led
    // there.
    compile.directory = scratch;
    compile.words.back() = source;
    compile.environment["PWD"] = scratch.string();
    compile.words.insert(
        compile.words.end(),
        {"-o", name + ".o", "-fdebug-prefix-map=" + scratch.string() + '=' + work.folder.string()});
    if (work.isolation) {
        compile.words.emplace_back("-g0"); // Nobody will debug it.
    }
    if (work.unit.kind == UnitKind::chapter) {
        // A starter leaves helpers and parameters unused, through no fault of the learner's.
        compile.words.insert(compile.words.end(), {"-I" + (course.build / "include/steps_starter").string(),
                                                   "-Wno-unused", "-Wno-unused-parameter"});
#ifdef __clang__
        // Only Clang lets designated initializers come out of order.
        compile.words.emplace_back("-Werror=reorder-init-list");
#endif
    }
    return runTool(work, scratch, compile, name + " does not compile");
}

/// A copy of a chapter's library without the files that the learner replaces. With them, the linker would
/// make up for a function that the learner had deleted.
fs::path libraryWithout(const Course& course, const Unit& unit, const fs::path& scratch) {
    fs::path copy = scratch / ("libsteps_" + unit.id + ".a");
    fs::copy_file(course.build / copy.filename(), copy);
    Command remove{.words = {STEPS_ARCHIVER, "d", copy.string()}};
    for (const std::string& name : unit.edit) {
        if (!isShader(name)) {
            remove.words.push_back(name + ".o");
        }
    }
    if (const Outcome outcome = runCaptured(remove); !outcome.succeeded()) {
        throw Error{fmt::format("{} {}. Check that the disk has room.\n{}", STEPS_ARCHIVER, outcome.ending(),
                                outcome.err)};
    }
    return copy;
}

/// `library`, unless it is empty, takes the place of the one with its name.
void linkProgram(const Work& work, const fs::path& record, const std::vector<std::string>& objects,
                 const fs::path& library, const fs::path& program) {
    const Unit& unit = work.unit;
    Command link = recordedCommand(record);
    if (unit.kind == UnitKind::assignment) {
        std::erase_if(link.words, [&](const std::string& word) {
            return word.ends_with(".o") || word.ends_with("steps_shaders_" + unit.id + ".a");
        });
    }
    for (std::string& word : link.words) {
        word = !library.empty() && fs::path{word}.filename() == library.filename() ? library.string() : word;
    }
    link.words.insert(link.words.begin() + 1, objects.begin(), objects.end());
    link.words.insert(link.words.end(), {"-o", program.string()});
    if (work.isolation) {
        link.words.emplace_back("-s"); // It is copied for each run.
    }
    runTool(work, program.parent_path(), link,
            "The program does not link, so a function may be missing or have another signature than in "
            "its header");
}

} // namespace

void Compiled::keepIn(const fs::path& folder) const {
    fs::create_directories(folder);
    for (const fs::path& made : {program, tests}) {
        if (!made.empty()) {
            fs::remove(folder / made.filename()); // One that is running cannot be written to.
            fs::copy_file(made, folder / made.filename());
        }
    }
}

fs::path recordsOf(const Unit& unit) {
    return unit.build / (unit.kind == UnitKind::chapter ? "exercises" : "assignments") / unit.id;
}

Work ownWork(const Course& course, const Unit& unit, const fs::path& folder) {
    return {
        .course = course, .unit = unit, .sources = takeSources(unit, folder), .folder = fs::absolute(folder)};
}

Compiled compileSources(const Work& work, const fs::path& scratch) {
    const Unit& unit = work.unit;
    for (const auto& [name, text] : work.sources) {
        writeFile(scratch / name, text);
    }
    // A class has a submission for every core. A learner has one, and is waiting.
    const std::launch when = work.isolation ? std::launch::deferred : std::launch::async;
    std::vector<std::future<std::string>> jobs;
    std::vector<std::string> objects;
    for (const std::string& name : unit.edit) {
        if (isShader(name) || name.ends_with(".cpp")) {
            jobs.push_back(std::async(when, [&] { return compileOne(work, name, scratch); }));
            objects.push_back((scratch / (name + ".o")).string());
        }
    }
    Compiled compiled{.program = scratch / unit.id};
    const fs::path library =
        unit.kind == UnitKind::chapter ? libraryWithout(work.course, unit, scratch) : fs::path{};
    for (std::future<std::string>& job : jobs) {
        compiled.warnings += job.get();
    }

    const fs::path records = recordsOf(unit);
    std::future<void> program = std::async(
        when, [&] { linkProgram(work, records / "link.command", objects, library, scratch / unit.id); });
    if (unit.kind == UnitKind::chapter) {
        compiled.tests = scratch / (unit.id + "_test");
        linkProgram(work, records / "test/link.command", objects, library, compiled.tests);
    }
    program.get();
    return compiled;
}

} // namespace steps
