// The instructor's verbs. The vksteps command checks the arguments, and then hands over to this program.
#include "actions/actions.hpp"
#include "arguments.hpp"
#include "course/verbs.hpp"
#include "process/entry.hpp"
#include "process/janitor.hpp"

#include <clocale>
#include <map>

int main(int argc, char** argv) {
    using namespace steps;
    // libarchive gives names in the locale's encoding, and fails on those that it lacks letters for.
    if (std::setlocale(LC_CTYPE, "C.UTF-8") == nullptr) {
        std::setlocale(LC_CTYPE, "en_US.UTF-8");
    }
    return runReportingErrors([&] {
        leaveNothingBehind();
        CLI::App app{"", "vksteps"};
        TeachingArguments arguments;
        for (const Verb& verb : allVerbs) {
            app.add_subcommand(verb.name);
        }
        describeTeachingVerbs(app, arguments);
        app.require_subcommand(1)->parse(argc, argv);
        const std::map<std::string, int (*)(const Course&, const TeachingArguments&)> actions{
            {"grade", gradeClass},         {"merge", mergeShards},    {"scaffold", scaffoldAssignment},
            {"verify", verifyAssignments}, {"export", exportEdition}, {"bundle", bundleAssignment}};
        return actions.at(app.get_subcommands().front()->get_name())(openCourse(arguments.course), arguments);
    });
}
