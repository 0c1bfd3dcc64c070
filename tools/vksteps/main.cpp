// The course's command: reads the arguments and calls a verb. docs/command.md is its manual.
#include "common/environment.hpp"
#include "common/error.hpp"
#include "core/entry.hpp"
#include "formats/text.hpp"
#include "teach/arguments.hpp"
#include "verbs/verbs.hpp"

#include <CLI/CLI.hpp>

#include <algorithm>
#include <cstdio>
#include <set>

namespace steps {
namespace {

struct Arguments {
    std::string unit;
    std::string folder;
    std::string region;
    std::string output;
    std::vector<std::string> items;
    std::string screenshot;
    SimulationRequest simulation;
    TeachingArguments teaching;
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

CLI::App* addWorkspaceVerb(CLI::App& app, Arguments& arguments, const std::string& name,
                           const std::string& summary) {
    CLI::App* verb = app.add_subcommand(name, summary);
    verb->add_option("DIR", arguments.folder,
                     "The workspace or its unit (default: the one that you are in, or edited last)");
    return verb->footer("Example: vksteps " + name + " 06");
}

void describeLearnersVerbs(CLI::App& app, Arguments& arguments) {
    CLI::App* start =
        app.add_subcommand("start", "Write the files of an exercise or assignment; never overwrites");
    start->add_option("UNIT", arguments.unit, "The chapter or assignment")->required();
    start->add_option("--dir", arguments.folder, "Where (default ./UNIT, or workspaces/UNIT in the course)");
    start->add_flag("--solution", arguments.solution, "Write the solved files");
    start->footer("Example: vksteps start 06");

    addWorkspaceVerb(app, arguments, "check", "Build your files and run the visible tests");
    addWorkspaceVerb(app, arguments, "watch", "Check again on each save");
    addWorkspaceVerb(app, arguments, "hint", "Give the next hint")
        ->add_option("--on", arguments.region,
                     "About this function or part (default: the first that is not written)")
        ->type_name("NAME");
    addWorkspaceVerb(app, arguments, "reset", "Begin again from the starter, and keep a copy of your work");
    addWorkspaceVerb(app, arguments, "submit", "Check your files, and pack them to hand in")
        ->add_option("--output", arguments.output, "The zip file (default: UNIT.zip in the workspace)")
        ->type_name("FILE");

    CLI::App* explain = app.add_subcommand(
        "explain", "Give the rule, the usual cause and the lesson for a validation message");
    explain->add_option("MESSAGE", arguments.items,
                        "A VUID, a hazard's name, or a whole message (default: standard input)");
    explain->footer("Examples:\n  vksteps explain VUID-vkCmdBlitImage-filter-02001\n  ./my_program 2>&1 | "
                    "vksteps explain");

    app.add_subcommand("doctor", "Check the compiler, loader, drivers, layers and display");

    CLI::App* project =
        app.add_subcommand("new", "Write a stand-alone CMake project that starts from a chapter");
    project->add_option("DIR", arguments.folder, "A new or empty folder")->required();
    project->add_option("--from", arguments.unit, "The chapter")->required()->type_name("CHAPTER");
    project->footer("Example: vksteps new my_game --from 24");

    app.add_subcommand("completion", "Print completion for bash")
        ->footer("Example: source <(vksteps completion)");
}

VerbFlags flagsOfVerbs(CLI::App& app) {
    VerbFlags verbs{
        {"setup", {"--full"}},
        {"book", {"--port", "--output"}},
        {"bench", {"--runs"}},
        {"lessons", {"--check", "--stale"}},
        {"run", {"--frames", "--size", "--headless", "--screenshot", "--gpu", "--validation", "--simulate"}}};
    for (const CLI::App* verb : app.get_subcommands([](CLI::App*) { return true; })) {
        for (const CLI::Option* option : verb->get_options()) {
            for (const std::string& name : option->get_lnames()) {
                verbs[verb->get_name()].push_back("--" + name);
            }
        }
    }
    return verbs;
}

[[noreturn]] void refuseVerb(const std::string& word, const VerbFlags& verbs) {
    const auto nearest =
        std::ranges::min_element(verbs, {}, [&](const auto& verb) { return editDistance(word, verb.first); });
    const bool isNear = editDistance(word, nearest->first) <= std::min<std::size_t>(2, word.size() / 2);
    throw Error{"there is no verb '" + word + "'. " +
                    (isNear ? "Did you mean " + nearest->first + "? " : "") +
                    "Run 'vksteps --help' to see them.",
                exitUsage};
}

int runWorkspaceVerb(const Course& course, const std::string& verb, const Arguments& arguments) {
    const Workspace workspace = openWorkspace(course, arguments.folder);
    if (verb == "hint") {
        return giveHint(course, workspace, arguments.region);
    }
    if (verb == "submit") {
        return submitWork(course, workspace, arguments.output);
    }
    return (verb == "check"   ? checkWorkspace
            : verb == "watch" ? watchWorkspace
                              : resetWork)(course, workspace);
}

void describeVerbs(CLI::App& app, Arguments& arguments) {
    app.set_version_flag("--version", "vksteps (Vulkan Steps " STEPS_VERSION ")");
    app.require_subcommand(0, 1);

    CLI::App* list = app.add_subcommand("list", "The chapters and assignments, in order, with your progress");
    list->add_flag("--json", arguments.json, "Print JSON");

    CLI::App* run = app.add_subcommand("run", "Build one chapter, or your own version of it, and run it");
    run->add_option("CHAPTER", arguments.unit,
                    "Its number or name, or a workspace's path. What follows goes to the chapter")
        ->required();

    CLI::App* test = app.add_subcommand("test", "Build and run the test suite");
    test->add_option("UNIT", arguments.items, "Only the tests of these chapters and assignments");
    test->add_flag("--full", arguments.full, "Add the slow checks");

    describeSimulate(*app.add_subcommand("simulate", "Run any Vulkan program on simulated GPUs"), arguments);

    describeLearnersVerbs(app, arguments);

    describeTeachingVerbs(app, arguments.teaching);

    // Set last, or each verb would inherit it.
    app.footer("The launcher, ./vksteps, adds:\n"
               "  book [--output DIR]         Serve the lessons and the manual as a site, or only build it\n"
               "  setup [--full]              Only install and configure\n"
               "  lessons [ARGS]              Refresh or check the lessons\n"
               "  bench [NAME...]             Measure the edit loop, a frame and memory\n\n"
               "Examples:\n"
               "  vksteps run triangle --size 1280x720\n"
               "  vksteps start 06 && vksteps watch 06\n"
               "  vksteps simulate all --frames 10 -- vkcube\n"
               "  vksteps new my_game --from 24");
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
            refuseVerb(argv[1], flagsOfVerbs(app));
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

    const std::string verb = app.get_subcommands().front()->get_name();
    const bool isTeaching = app.get_subcommands().front()->get_group() == teachingGroup;
    if (isTeaching || std::set<std::string>{"check", "simulate", "submit", "test", "watch"}.contains(verb)) {
        refuseOnWindows(verb);
    }
    // The folder that `scaffold` is to make may be named in the environment already.
    if (verb == "scaffold") {
        setEnvironment("VKSTEPS_COURSE", "");
    }
    const Course course = openCourse(arguments.teaching.course);
    if (verb == "list") {
        return listUnits(course, arguments.json);
    }
    if (verb == "run") {
        runChapter(course, arguments.unit, {});
    }
    if (verb == "test") {
        testUnits(course, arguments.items, arguments.full);
    }
#ifndef _WIN32
    if (verb == "simulate") {
        return simulateProgram(course, arguments.unit, arguments.screenshot, arguments.samePicture,
                               arguments.simulation);
    }
#endif
    if (verb == "start") {
        return startUnit(course, arguments.unit, arguments.folder, arguments.solution);
    }
    if (isTeaching) {
        handOverToTeach(course, {argv + 1, argv + argc});
    }
    if (verb == "explain") {
        return explainMessage(course, arguments.items);
    }
    if (verb == "doctor") {
        return examineMachine(course);
    }
    if (verb == "new") {
        return makeProject(course, arguments.folder, arguments.unit);
    }
    return verb == "completion" ? printCompletion(course, flagsOfVerbs(app))
                                : runWorkspaceVerb(course, verb, arguments);
}

} // namespace
} // namespace steps

int main(int argc, char** argv) {
    return steps::runReportingErrors([&] { return steps::dispatch(argc, argv); });
}
