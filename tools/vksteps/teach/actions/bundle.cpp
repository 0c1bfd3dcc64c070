#include "actions/actions.hpp"

#include "actions/choices.hpp"
#include "common/error.hpp"
#include "common/files.hpp"
#include "course/zip.hpp"
#include "edition/copy.hpp"
#include "layers/found.hpp"
#include "marking/digest.hpp"
#include "reports/reports.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include <random>

namespace steps {
namespace {

namespace fs = std::filesystem;

/// What both platforms' images are built from: the course with this one assignment, and install.sh.
void writeImageSources(const Course& course, const Unit& unit, const fs::path& folder) {
    copyCourse(course, folder / "course");
    fs::remove_all(folder / "course/docs");
    const fs::path assignment = folder / "course/assignments" / unit.id;
    copyTree(unit.folder, assignment,
             [](const fs::path& part) { return part != "wrong" && part != "second"; });
    changeSeed(assignment, unit.seed);
    fs::copy_file(course.source / "tools/vksteps/teach/bundles/install.sh", folder / "install.sh");
    // With this, the image installs the pinned toolchain too, and so gives the grades that the instructor
    // gets.
    if (!found::toolchain.empty()) {
        fs::copy_file(fs::path{found::toolchain} / "bin/micromamba", folder / "course/micromamba");
    }
}

std::string randomHex() {
    std::random_device random;
    std::string bytes;
    while (bytes.size() < 100) {
        bytes += std::to_string(random());
    }
    return sha256(bytes);
}

void bundleForGradescope(const Course& course, const Unit& unit, const fs::path& draft, const fs::path& zip) {
    if (zip.extension() != ".zip") {
        throw Error{"Gradescope takes a zip file, so --output needs a name that ends in .zip.", exitUsage};
    }
    requireWritable(zip);
    writeImageSources(course, unit, draft);
    std::vector<std::string> names{"setup.sh", "run_autograder", "install.sh", "course"};
    // Ubuntu's copy of Debian's keys may be older than those that sign Debian now.
    if (const fs::path keys = "/usr/share/keyrings/debian-archive-keyring.gpg"; fs::exists(keys)) {
        fs::copy_file(keys, draft / keys.filename());
        names.push_back(keys.filename());
    }
    writeZip(zip, draft, names);
    fmt::print(
        "Wrote {}. Upload it under Configure Autograder. It holds the solution and the hidden tests.\n",
        zip.string());
}

void bundleForPrairieLearn(const Course& course, const Unit& unit, const fs::path& draft,
                           const fs::path& folder) {
    const NewFolder claim = claimNewFolder(course, folder);
    const std::string hex = randomHex();
    fillIn(draft, "@UUID@",
           fmt::format("{}-{}-4{}-8{}-{}", hex.substr(0, 8), hex.substr(8, 4), hex.substr(12, 3),
                       hex.substr(15, 3), hex.substr(18, 12)));
    fillIn(draft, "@FILES@", escapeMarkup(fmt::format("{}", fmt::join(unit.edit, ", "))));
    const std::string quoted = nlohmann::json(unit.title).dump();
    fillIn(draft, "@TITLE@", quoted.substr(1, quoted.size() - 2));
    const std::string key = randomHex() + '\n';
    for (const fs::path& place : {draft / "image", draft / "question/tests"}) {
        fs::create_directories(place);
        writeFile(place / "key", key);
    }
    writeImageSources(course, unit, draft / "image");
    copyTree(draft, folder);
    fmt::print(
        "Wrote {0}. Build and push the Docker image in {0}/image, name it in {0}/question/info.json, and\n"
        "copy that folder to your course's questions/. See docs/platforms.md.\n",
        folder.string());
}

} // namespace

int bundleAssignment(const Course& course, const TeachingArguments& arguments) {
    if (!findAssignment(course, arguments.unit).hasSolution()) {
        throw Error{"this is a student's edition, which has no hidden tests. Bundle from the whole course."};
    }
    const Unit unit = chooseUnit(course, arguments);
    const TemporaryFolder draft;
    copyTree(course.source / "tools/vksteps/teach/bundles" / arguments.platform, draft.path());
    fillIn(draft.path(), "@UNIT@", unit.id);
    const std::string& output = arguments.output;
    if (arguments.platform == "gradescope") {
        bundleForGradescope(course, unit, draft.path(),
                            output.empty() ? unit.id + "-gradescope.zip" : output);
    } else {
        bundleForPrairieLearn(course, unit, draft.path(),
                              output.empty() ? unit.id + "-prairielearn" : output);
    }
    return exitDone;
}

} // namespace steps
