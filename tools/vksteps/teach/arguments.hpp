// The instructor's verbs. The command describes them for its help, and vksteps_teach carries them out.
#pragma once

#include "request.hpp"

#include <CLI/CLI.hpp>

namespace steps {

inline void describeReports(CLI::App& verb, TeachingArguments& arguments) {
    verb.add_option("--format", arguments.format, "What to print (default table)")
        ->check(CLI::IsMember({"table", "json", "csv", "junit", "gradescope", "prairielearn"}));
    verb.add_option("--output", arguments.output, "Write the pages, JSON, CSV and JUnit XML to this folder")
        ->type_name("DIR");
    verb.add_option("--gradebook", arguments.gradebook, "Fill in a copy of this Canvas or Moodle sheet")
        ->type_name("FILE");
    verb.add_option("--column", arguments.column, "The sheet's column for the marks, where that is unclear")
        ->type_name("NAME")
        ->needs("--gradebook");
    verb.add_option("--teams", arguments.teams, "Who is in which team, as Canvas exports a group set")
        ->type_name("FILE")
        ->needs("--gradebook");
    verb.add_flag("--replace", arguments.replace, "Change marks that the sheet has already, and print each")
        ->needs("--gradebook");
    verb.add_option("--adjustments", arguments.adjustments,
                    "Overrides, penalties and choices (default: adjustments.csv in --output)")
        ->type_name("FILE");
}

/// `app` has the verbs already.
inline void describeTeachingVerbs(CLI::App& app, TeachingArguments& arguments) {
    const auto describe = [&](const char* name, const char* example) {
        return app.get_subcommand(name)->footer(std::string{"Example: "} + example);
    };
    CLI::App* grade =
        describe("grade", "vksteps grade image_filter submissions.zip --output marks --gradebook grades.csv");
    grade->add_option("UNIT", arguments.unit, "The assignment or chapter")->required();
    grade
        ->add_option("PATH", arguments.items,
                     "A folder, an archive, a folder of those, or a class's download")
        ->required();
    describeReports(*grade, arguments);
    grade->add_option("--shard", arguments.shard, "Grade only the Ith of N parts of the class")
        ->type_name("I/N");
    grade->add_option("--sandbox", arguments.sandbox, "The default is the first of the two that works here")
        ->check(CLI::IsMember({"namespaces", "user", "none"}));
    grade->add_flag("--fresh", arguments.fresh, "Grade again even what has not changed");
    grade->add_flag("--one", arguments.one, "Each PATH is one student's, whatever it holds");

    CLI::App* merge = describe("merge", "vksteps merge shards/* --output marks");
    merge->add_option("FILE", arguments.items, "Each shard's --output folder, or its JSON")->required();
    describeReports(*merge, arguments);

    CLI::App* scaffold = describe("scaffold", "vksteps scaffold ~/graphics image_filter");
    scaffold->add_option("DIR", arguments.folder, "Your course's folder, outside this one")->required();
    scaffold->add_option("NAME", arguments.unit, "A new name, or one of our assignments to copy")->required();

    CLI::App* verify = describe("verify", "vksteps verify image_filter --course ~/graphics");
    verify->add_option("UNIT", arguments.items, "The default is all those of your own course");

    CLI::App* edition = describe("export", "vksteps export handout --course ~/graphics");
    edition->add_option("DIR", arguments.folder, "A new or empty folder")->required();
    edition->add_option("UNIT", arguments.items, "Only these assignments (default: all)");

    CLI::App* bundle = describe("bundle", "vksteps bundle image_filter --for gradescope");
    bundle->add_option("UNIT", arguments.unit, "The assignment")->required();
    bundle->add_option("--for", arguments.platform, "The platform")
        ->required()
        ->check(CLI::IsMember({"gradescope", "prairielearn"}));
    bundle
        ->add_option("--output", arguments.output,
                     "Default: UNIT-gradescope.zip, or the folder UNIT-prairielearn")
        ->type_name("PATH");

    for (CLI::App* verb : {grade, verify}) {
        verb->add_option("-j,--jobs", arguments.jobs,
                         "How many to grade at once (default: one for each core)")
            ->type_name("N");
    }
    for (CLI::App* verb : {grade, bundle}) {
        verb->add_option("--seed", arguments.seed,
                         "Draw the hidden inputs from this, not from the manifest's")
            ->type_name("N");
    }
    for (CLI::App* verb : {grade, merge, verify, edition, bundle}) {
        verb->add_option("--course", arguments.course, "Your own course's folder (default: VKSTEPS_COURSE)")
            ->type_name("DIR");
    }
}

} // namespace steps
