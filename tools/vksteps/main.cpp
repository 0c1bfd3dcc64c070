// The course's command: reads the arguments and calls a verb. docs/command.md is its manual.
#include "common/error.hpp"
#include "common/log.hpp"
#include "formats/text.hpp"
#include "verbs/verbs.hpp"

#include <CLI/CLI.hpp>

#include <algorithm>
#include <cstdio>

namespace steps {
namespace {

struct Arguments {
    std::string unit;
    std::string folder;
    std::string format = "table";
    std::vector<std::string> items;
    std::string screenshot;
    SimulationRequest simulation;
    bool samePicture = false;
    bool json = false;
    bool full = false;
    bool solution = false;
};

/// CLI11's own conversion would read 010 as 8.
void addNumber(CLI::App& verb, const std::string& flag, std::uint64_t& number, std::uint64_t least,
               const std::string& help) {
    const auto store = [&number, flag, least](const std::string& text) {
        const std::optional<std::uint64_t> given = parseWholeNumber(text);
        if (!given || *given < least) {
            throw Error{flag + " needs a whole number of " + std::to_string(least) + " or more, not '" +
                            text + "'.",
                        exitUsage};
        }
        number = *given;
    };
    verb.add_option_function<std::string>(flag, store, help)->type_name("N");
}

void describeSimulate(CLI::App& verb, Arguments& arguments) {
    SimulationRequest& request = arguments.simulation;
    verb.add_option("PROFILE", arguments.unit, "A profile's name or file, or all")->required();
    addNumber(verb, "--frames", request.frames, 1, "Capture frame N, and end the program there");
    verb.add_option("--screenshot", arguments.screenshot, "Save that frame as PNG")->type_name("FILE");
    verb.add_flag("--same-picture", arguments.samePicture,
                  "Also compare it with the one on the plain driver");
    addNumber(verb, "--seed", request.seed, 0, "For all that a profile leaves to chance (default 1)");
    verb.add_option("--fail", request.faults, "Make the Nth call of a function return that result")
        ->type_name("FUNCTION:N:RESULT")
        ->allow_extra_args(false);
    addNumber(verb, "--patience", request.patience, 1,
              "Seconds without a frame that count as a hang (default 15)");
    verb.footer("The program and its arguments come last, after --:\n"
                "  vksteps simulate all --frames 10 --same-picture -- ./my_program --its-flag");
}

void describeVerbs(CLI::App& app, Arguments& arguments) {
    app.set_version_flag("--version", "vksteps (Vulkan Steps " STEPS_VERSION ")");
    app.require_subcommand(0, 1);

    CLI::App* list = app.add_subcommand("list", "The chapters and assignments, in order, with your progress");
    list->add_flag("--json", arguments.json, "Print JSON");

    CLI::App* run = app.add_subcommand("run", "Build one chapter and run it");
    run->add_option("CHAPTER", arguments.unit, "Its number, name or both. What follows goes to the chapter")
        ->required();

    CLI::App* test = app.add_subcommand("test", "Build and run the test suite");
    test->add_option("UNIT", arguments.items, "Only the tests of these chapters and assignments");
    test->add_flag("--full", arguments.full, "Add the slow checks");

    describeSimulate(*app.add_subcommand("simulate", "Run any Vulkan program on simulated GPUs"), arguments);

    CLI::App* start = app.add_subcommand("start", "Write an assignment's starter files; never overwrites");
    start->add_option("UNIT", arguments.unit, "The assignment")->required();
    start->add_option("--dir", arguments.folder, "Where (default ./UNIT, or workspaces/UNIT in the course)");
    start->add_flag("--solution", arguments.solution, "Write the solved files");

    CLI::App* check = app.add_subcommand("check", "Build your files and run the visible tests");
    check->add_option("DIR", arguments.folder, "The workspace (default: the one that you are in)");

    CLI::App* grade = app.add_subcommand("grade", "Score submissions, with hidden tests too; not sandboxed");
    grade->add_option("UNIT", arguments.unit, "The assignment")->required();
    grade->add_option("PATH", arguments.items, "A submission's folder, or a folder of those")->required();
    grade->add_option("--format", arguments.format, "The default is table")
        ->check(CLI::IsMember({"table", "json"}));

    // Set last, or each verb would inherit it.
    app.footer("The launcher, ./vksteps, adds:\n"
               "  setup [--full]              Only install and configure\n"
               "  lessons [ARGS]              Refresh or check the lessons\n\n"
               "Examples:\n"
               "  vksteps run triangle --size 1280x720\n"
               "  vksteps test 06\n"
               "  vksteps simulate all --frames 10 -- vkcube\n"
               "  vksteps start image_filter");
}

int dispatch(int argc, const char* const* argv) {
    // All that follows the chapter's name is the chapter's, --help included, so CLI11 must not see it.
    const bool isRun = argc > 2 && std::string_view{argv[1]} == "run";
    if (isRun && argv[2][0] != '-') {
        const int first = argc > 3 && std::string_view{argv[3]} == "--" ? 4 : 3;
        runChapter(openCourse(), argv[2], {argv + first, argv + argc});
    }

    CLI::App app{"Vulkan Steps: a course in Vulkan whose every step is tested.", "vksteps"};
    Arguments arguments;
    describeVerbs(app, arguments);
    if (argc > 1 && std::string_view{argv[1]} == "simulate") {
        const char* const* dashes = std::find(argv, argv + argc, std::string_view{"--"});
        arguments.simulation.program.assign(std::min(dashes + 1, argv + argc), argv + argc);
        argc = static_cast<int>(dashes - argv);
    }
    try {
        app.parse(argc, argv);
    } catch (const CLI::Success& answered) {
        return app.exit(answered);
    } catch (const CLI::ParseError& error) {
        if (app.get_subcommands().empty()) {
            throw Error{"there is no verb '" + std::string{argv[1]} + "'. Run 'vksteps --help' to see them.",
                        exitUsage};
        }
        if (app.got_subcommand("run")) {
            throw Error{"run needs the chapter first, and then its flags. Try: vksteps run triangle",
                        exitUsage};
        }
        throw Error{std::string{error.what()} + ". Run 'vksteps " + argv[1] +
                        " --help' to see what it takes.",
                    exitUsage};
    }
    if (app.get_subcommands().empty()) {
        std::fputs(app.help().c_str(), stdout);
        return exitDone;
    }

    const Course course = openCourse();
    if (app.got_subcommand("run")) {
        runChapter(course, arguments.unit, {});
    }
    if (app.got_subcommand("test")) {
        testUnits(course, arguments.items, arguments.full);
    }
    if (app.got_subcommand("simulate")) {
        return simulateProgram(course, arguments.unit, arguments.screenshot, arguments.samePicture,
                               arguments.simulation);
    }
    if (app.got_subcommand("start")) {
        return startUnit(course, arguments.unit, arguments.folder, arguments.solution);
    }
    if (app.got_subcommand("check")) {
        return checkWorkspace(course, arguments.folder);
    }
    if (app.got_subcommand("grade")) {
        return gradeSubmissions(course, arguments.unit, arguments.items, arguments.format == "json");
    }
    return listUnits(course, arguments.json);
}

} // namespace
} // namespace steps

int main(int argc, char** argv) {
    try {
        const int code = steps::dispatch(argc, argv);
        if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
            throw steps::Error{"cannot write the results. Check that the disk has room."};
        }
        return code;
    } catch (const steps::Error& error) {
        if (*error.what() != '\0') {
            steps::logError(error.what());
        }
        return error.exitCode();
    } catch (const std::exception& error) {
        steps::logError(std::string{error.what()} + ". Check the path and your rights to it.");
        return steps::exitFailed;
    }
}
