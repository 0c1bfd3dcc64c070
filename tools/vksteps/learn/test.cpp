#include "learn/verbs.hpp"

#include "common/environment.hpp"
#include "common/error.hpp"
#include "formats/flags.hpp"
#include "process/process.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <thread>

namespace steps {

void testUnits(const Course& course, const std::vector<std::string>& names, const TestChoice& choice) {
    const Shard part = parseShard(choice.shard);
    std::vector<std::string> labels;
    std::vector<std::string> targets;
    for (const std::string& name : names) {
        labels.push_back(course.find(name).id);
        // What stands in for a chapter that lacks a library is its test too.
        targets.push_back(labels.back() + (course.lacksLibraryFor(course.find(name)) ? "" : "_test"));
    }
    if (!std::filesystem::exists(course.build / "tests/support")) {
        throw Error{"this build has no tests. Run ./vksteps setup, which installs Catch2, and leave "
                    "STEPS_BUILD_TESTS on."};
    }
    if (!choice.onlyList) {
        course.make(names.empty() ? std::vector<std::string>{"all"} : targets);
    }

    Command ctest{.words = {STEPS_CTEST, "--test-dir", course.build.string(), "--output-on-failure",
                            "--no-tests=error"}};
    if (getEnvironment("CTEST_PARALLEL_LEVEL").empty()) {
        // Many tests wait, on a minimized window or a time limit. One spare job keeps the cores busy.
        const unsigned jobs = std::thread::hardware_concurrency() + 1;
        ctest.words.insert(ctest.words.end(), {"--parallel", std::to_string(jobs)});
    }
    if (!labels.empty()) {
        ctest.words.insert(ctest.words.end(), {"-L", fmt::format("^({})$", fmt::join(labels, "|"))});
    }
    if (choice.onlyList) {
        ctest.words.emplace_back("--show-only");
    }
    if (choice.full) {
        ctest.words.insert(ctest.words.end(), {"-C", "Full"});
    }
    ctest.words.insert(ctest.words.end(), {"-I", fmt::format("{},,{}", part.number, part.count)});
    handOver(ctest);
}

} // namespace steps
