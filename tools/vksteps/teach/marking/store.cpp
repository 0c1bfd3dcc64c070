#include "marking/store.hpp"

#include "common/environment.hpp"
#include "common/error.hpp"
#include "common/files.hpp"
#include "formats/text.hpp"
#include "layers/layers.hpp"
#include "marking/digest.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace steps {
namespace {

namespace fs = std::filesystem;

fs::path cacheFolder() {
    if (const fs::path named = getEnvironment("XDG_CACHE_HOME"); !named.empty()) {
        return fs::absolute(named);
    }
    if (getEnvironment("HOME").empty()) {
        throw Error{"there is nowhere to keep results. Set HOME or XDG_CACHE_HOME."};
    }
    return fs::path{getEnvironment("HOME")} / ".cache";
}

/// All that a result depends on, but for the sources and the points.
std::string describeGrader(const Course& course, const Unit& unit, Isolation isolation) {
    // The last is rewritten by any change to Debian's packages, such as a new driver or compiler.
    std::set<fs::path> files{unit.build / "tests" / (unit.id + "_test"),
                             unit.build / "bin/assignments" / unit.id,
                             course.build / "bin" / unit.id,
                             course.build / "bin/vksteps_teach",
                             course.build / "bin/vksteps_warden",
                             found::lavapipe,
                             "/var/lib/dpkg/status"};
    for (const fs::path& folder : filesOfLayers()) {
        std::error_code absent;
        files.insert(fs::directory_iterator{folder, absent}, {});
    }
    std::string text = fmt::format("{} {} {} {} {}\n", unit.seed, nameOf(isolation), hidesFiles(isolation),
                                   learnersTimeLimit().count(), getEnvironment("STEPS_TEST_DRIVER"));
    for (const fs::path& file : files) {
        std::error_code absent;
        text +=
            fmt::format("{} {}\n", file.string(),
                        static_cast<long long>(fs::last_write_time(file, absent).time_since_epoch().count()));
    }
    for (const RubricLine& line : unit.rubric) {
        text += line.name + '\n';
    }
    return text;
}

} // namespace

fs::path storeFolder() {
    return cacheFolder() / "vksteps/grades";
}

Store::Store(const Course& course, const Unit& unit, Isolation isolation, const Testbed& testbed) {
    const fs::path grades = storeFolder();
    folder_ =
        grades / unit.id / sha256(describeGrader(course, unit, isolation) + testbed.sentence()).substr(0, 32);
    fs::create_directories(folder_);
    fs::permissions(grades, fs::perms::owner_all);
}

std::optional<Result> Store::find(const Sources& sources) const {
    try {
        const Result result = readMarks(fileFor(sources)).submissions.at(0).result;
        const auto hasPictures = [](const LineResult& line) {
            return std::ranges::all_of(line.pictures,
                                       [](const fs::path& picture) { return fs::exists(picture); });
        };
        return std::ranges::all_of(result.lines, hasPictures) ? std::optional{result} : std::nullopt;
    } catch (const std::exception&) {
        return std::nullopt; // Whatever is absent or damaged is worked out again.
    }
}

void Store::save(const Sources& sources, Result& result) const {
    movePictures(result, folder_);
    replaceFile(fileFor(sources), formatMarks({.submissions = {{.result = result}}}, folder_));
}

fs::path Store::fileFor(const Sources& sources) const {
    std::string digests;
    for (const auto& [name, text] : sources) {
        digests += name + sha256(text);
    }
    return folder_ / (sha256(digests) + ".json");
}

} // namespace steps
