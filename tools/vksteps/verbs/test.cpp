#include "verbs/verbs.hpp"

#include "common/environment.hpp"
#include "common/error.hpp"
#include "process/process.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <thread>

namespace steps {

void testUnits(const Course& course, const std::vector<std::string>& names, bool full) {
    std::vector<std::string> labels;
    std::vector<std::string> targets;
    for (const std::string& name : names) {
        labels.push_back(course.find(name).id);
        targets.push_back(labels.back() + "_test");
    }
    if (!std::filesystem::exists(course.build / "tests/support")) {
        throw Error{"this build has no tests. Run ./vksteps setup, which installs Catch2, and leave "
                    "STEPS_BUILD_TESTS on."};
    }
    course.make(names.empty() ? std::vector<std::string>{"all"} : targets);

    Command ctest{
        .words = {"ctest", "--test-dir", course.build.string(), "--output-on-failure", "--no-tests=error"}};
    if (getEnvironment("CTEST_PARALLEL_LEVEL").empty()) {
        const unsigned jobs = std::max(1U, std::thread::hardware_concurrency());
        ctest.words.insert(ctest.words.end(), {"--parallel", std::to_string(jobs)});
    }
    if (!labels.empty()) {
        ctest.words.insert(ctest.words.end(), {"-L", fmt::format("^({})$", fmt::join(labels, "|"))});
    }
    if (full) {
        ctest.words.insert(ctest.words.end(), {"-C", "Full"});
    }
    handOver(ctest);
}

} // namespace steps
