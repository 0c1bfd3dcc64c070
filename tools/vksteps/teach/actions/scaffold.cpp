#include "actions/actions.hpp"

#include "actions/choices.hpp"
#include "common/error.hpp"
#include "common/files.hpp"
#include "course/terminal.hpp"
#include "edition/copy.hpp"

#include <fmt/format.h>

#include <random>

namespace steps {
namespace {

/// The name becomes that of a program and of CMake's targets.
void requireUsableName(const std::string& name) {
    const bool isPlain =
        name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") == std::string::npos &&
        name[0] >= 'a';
    if (!isPlain) {
        throw Error{
            "'" + name +
                "' cannot be an assignment's name. Use lower-case letters, digits and _, as in my_first.",
            exitUsage};
    }
    for (const char* taken :
         {"all",    "base",      "catch",   "clean",       "common",  "formats",     "gltf",
          "help",   "install",   "oracles", "precompiled", "process", "rubric",      "sandbox",
          "shared", "simulator", "starter", "support",     "test",    "test_support"}) {
        if (name == taken) {
            throw Error{"the build has a use of its own for the name '" + name + "'. Choose another.",
                        exitUsage};
        }
    }
}

} // namespace

int scaffoldAssignment(const Course& course, const TeachingArguments& arguments) {
    namespace fs = std::filesystem;
    const fs::path own = arguments.folder;
    if (*fs::weakly_canonical(fs::absolute(own)).lexically_relative(course.source).begin() != "..") {
        throw Error{
            own.string() +
                " is inside this checkout, from where it could be pushed by mistake. Name a folder outside.",
            exitUsage};
    }
    const Unit* ours = course.findExactly(arguments.unit);
    const std::string name = ours != nullptr ? findAssignment(course, ours->id).id : arguments.unit;
    requireUsableName(name);
    const fs::path folder = own / "assignments" / name;
    const NewFolder claim = claimNewFolder(course, folder);

    const fs::path model =
        ours != nullptr ? ours->folder : course.source / "assignments/shared/template/example_assignment";
    if (!fs::exists(model / "solution")) {
        throw Error{"this is a student's edition, which has no solutions. Scaffold from the whole course."};
    }
    const TemporaryFolder draft;
    copyTree(model, draft.path());
    if (ours == nullptr) {
        fillIn(draft.path(), "example_assignment", name);
    }
    changeSeed(draft.path(), std::random_device{}());
    copyTree(draft.path(), folder);
    if (!fs::exists(own / ".gitignore")) {
        replaceFile(own / ".gitignore", "/build/\n");
    }
    fmt::print("Wrote {}: {}, with a seed of its own.\n"
               "Change it as docs/own-course.md describes, and then: vksteps verify {} --course {}\n",
               folder.string(),
               ours != nullptr ? "a copy that takes the place of ours" : "a small assignment that works",
               name, typed(own));
    return exitDone;
}

} // namespace steps
