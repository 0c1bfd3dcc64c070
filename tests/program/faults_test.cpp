// Fails each fallible call of chapter 14 in turn.
#include "chapters.hpp"
#include "common/error.hpp"

#include <map>

namespace steps::test {
namespace {

const std::string triangle = "14_graphics_pipeline";

Run runFailing(const std::string& fault, const char* validation) {
    return runChapter(triangle, {"--frames", "3", "--size", "32x32", "--validation", validation},
                      {{"VKSTEPS_FAIL", fault}});
}

/// For each kind of object, how many more were created than destroyed. Pools free what they hold.
std::string leaksIn(const Trace& trace) {
    std::map<std::string, int> alive;
    for (const Call& call : trace.all("vkCreate*|vkAllocateMemory")) {
        const std::string kind = call.name == "vkAllocateMemory"    ? "Memory"
                                 : call.name.ends_with("Pipelines") ? "Pipeline"
                                                                    : call.name.substr(8);
        alive[kind == "HeadlessSurfaceEXT" ? "SurfaceKHR" : kind] += call["result"] == "VK_SUCCESS" ? 1 : 0;
    }
    for (const Call& call : trace.all("vkDestroy*|vkFreeMemory")) {
        --alive[call.name == "vkFreeMemory" ? "Memory" : call.name.substr(9)];
    }
    std::string leaks;
    for (const auto& [kind, count] : alive) {
        leaks += count != 0 ? kind + ": " + std::to_string(count) + ' ' : "";
    }
    return leaks;
}

/// The layer refuses a result that a function may not return, and lists those that it may.
std::vector<std::string> errorsOf(const std::string& function) {
    const Run refused =
        runChapter(triangle, {}, {{"VKSTEPS_FAIL", function + ":1:none"}, {"VKSTEPS_REPORT", ""}});
    std::vector<std::string> errors;
    for (const char* error : {"VK_ERROR_OUT_OF_HOST_MEMORY", "VK_ERROR_DEVICE_LOST",
                              "VK_ERROR_SURFACE_LOST_KHR", "VK_ERROR_OUT_OF_DATE_KHR"}) {
        if (refused.outcome.err.find(error) != std::string::npos) {
            errors.emplace_back(error);
        }
    }
    return errors;
}

void checkSurvives(const std::string& function, std::size_t number, const std::string& error) {
    const std::string fault = function + ':' + std::to_string(number) + ':' + error;
    const Run run = runFailing(fault, "off");
    INFO(fault << ": " << run.describe());
    const Trace calls = run.trace.all(function);
    REQUIRE(calls.size() >= number);
    CHECK(calls[number - 1]["result"] == error);
    CHECK((run.outcome.succeeded() || run.outcome.exitCode == exitFailed));
    CHECK(run.outcome.succeeded() == (run.outcome.err.find("error: ") == std::string::npos));
    CHECK(leaksIn(run.trace).empty());

    // Validation asks questions of its own, and cannot cope where those fail. It judges all other calls.
    if (!function.starts_with("vkGet") && !function.starts_with("vkEnumerate") &&
        function != "vkCreateInstance") {
        CHECK(runFailing(fault, "strict").findings.silent());
    }
}

TEST_CASE("whichever call fails, the triangle recovers, or says why and cleans up") {
    const Run whole = runFailing("", "off");
    REQUIRE(whole.outcome.succeeded());
    std::map<std::string, std::size_t> counts;
    for (const Call& call : whole.trace.where([](const Call& any) { return any.has("result"); })) {
        ++counts[call.name];
    }
    std::size_t faults = 0;
    for (const auto& [function, count] : counts) {
        for (const std::string& error : errorsOf(function)) {
            for (std::size_t number = 1; number <= count; ++number, ++faults) {
                checkSurvives(function, number, error);
            }
        }
    }
    WARN(faults << " faults, in " << counts.size() << " functions");
    CHECK(faults > counts.size());
}

} // namespace
} // namespace steps::test
