#include "lines.hpp"

#include "rules.hpp"

#include "shared/answers.hpp"
#include "shared/conduct.hpp"
#include "shared/examination.hpp"
#include "support/catch.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <regex>
#include <set>

namespace steps::test {
namespace {

/// The right answer, or for the topics of suits(), the first need that is not met.
std::string askRules(const std::string& topic, const PickingQuestion& question) {
    if (topic == "choice") {
        return describe(expectedPick(question));
    }
    if (topic.ends_with("_queues")) {
        return describe(expectedQueues(question.gpus.front().info.queueFamilies, question.needs.jobs));
    }
    return unmetNeed(question.gpus.front(), question.needs);
}

Judgment markAnswer(const std::string& topic, std::uint32_t seed, const std::string& answer,
                    std::string advice) {
    std::string expected = recordedText(fmt::format("{}-{}", topic, seed),
                                        [&] { return askRules(topic, makePickingQuestion(topic, seed)); });
    if (topic != "choice" && !topic.ends_with("_queues")) {
        advice = expected.empty() ? "suits() refuses a GPU that meets every need. " + advice
                                  : "suits() accepts a GPU although " + expected + '.';
        expected = expected.empty() ? "it suits" : "it does not suit";
    }
    if (answer == expected) {
        return std::nullopt;
    }
    return Problem{advice, fmt::format("expected: {}\nactual:   {}", expected, answer)};
}

using Priorities = std::map<std::uint64_t, std::vector<double>>;

/// The program fetches each job's queue, so the trace shows which queues the student's code assigned.
Judgment judgeQueueRequests(const Call& creation, const Trace& fetches, const Needs& needs) {
    Priorities expected;
    for (std::size_t job = 0; job < needs.jobs.size(); ++job) {
        const Call fetch = fetches[fetches.size() - needs.jobs.size() + job];
        std::vector<double>& ofFamily = expected[fetch["queueFamilyIndex"].integer()];
        const std::size_t index = fetch["queueIndex"].integer();
        ofFamily.resize(std::max(ofFamily.size(), index + 1));
        ofFamily[index] = std::max<double>(ofFamily[index], needs.jobs[job].priority);
    }
    Priorities actual;
    for (const Value& request : creation["queueCreateInfos"].items()) {
        for (const Value& priority : request["queuePriorities"].items()) {
            actual[request["queueFamilyIndex"].integer()].push_back(priority.number());
        }
    }
    if (actual == expected) {
        return std::nullopt;
    }
    return Problem{"openDevice() must ask for just the queues that the jobs use, each with the highest "
                   "priority among its jobs.",
                   fmt::format("Priorities by family:\nexpected: {}\nactual:   {}", expected, actual)};
}

/// The features that are on, in pEnabledFeatures or in any struct of the pNext chain.
std::set<std::string> enabledFeatures(const Call& creation) {
    // Chapter 05 passes on the features of the portability subset, which are part of enabling it.
    static const std::regex subset{R"("VkPhysicalDevicePortabilitySubset\w*":\{[^}]*\})"};
    static const std::regex enabled{R"#("(\w+)":true)#"};
    const std::string fields = std::regex_replace(creation.fields.json(), subset, "");
    return {std::sregex_token_iterator{fields.begin(), fields.end(), enabled, 1},
            std::sregex_token_iterator{}};
}

Judgment judgeFeatures(const Call& creation, const Needs& needs) {
    std::set<std::string> expected;
    for (const auto& [feature, name] : commonFeatures()) {
        if (std::ranges::count(needs.features, feature) > 0) {
            expected.insert(name);
        }
    }
    const std::set<std::string> actual = enabledFeatures(creation);
    if (actual == expected) {
        return std::nullopt;
    }
    return Problem{"openDevice() must enable the features of needs.features, and no others: some cost speed.",
                   fmt::format("expected: {}\nactual:   {}", expected, actual)};
}

Judgment judgeExtensions(const Call& creation, const Needs& needs) {
    std::multiset<std::string> actual;
    if (creation["enabledExtensionCount"] != 0) {
        const std::vector<std::string> names = creation["enabledExtensionNames"].texts();
        actual.insert(names.begin(), names.end());
    }
    std::multiset<std::string> expected{needs.extensions.begin(), needs.extensions.end()};
    // Validation objects where it is offered and left off, and the driver where it is not offered.
    if (actual.contains(VK_KHR_PORTABILITY_SUBSET_EXTENSION_NAME)) {
        expected.insert(VK_KHR_PORTABILITY_SUBSET_EXTENSION_NAME);
    }
    if (actual == expected) {
        return std::nullopt;
    }
    return Problem{
        "openDevice() must enable the extensions of needs.extensions, each once, and no others but "
        "the portability subset.",
        fmt::format("expected: {}\nactual:   {}", expected, actual)};
}

Judgment judgeDevice(std::uint32_t seed, const std::string& profile) {
    const Run run =
        runSubmission("pick_gpu", {"--headless", "--seed", std::to_string(seed)}, onProfile(profile));
    const Needs needs = makeRealNeeds(seed);
    if (Judgment problem = howItEnded(run)) {
        if (run.trace.count("vkCreateDevice") > 0) {
            problem->advice += " Check what openDevice() asks for: the queues, features and extensions.";
        }
        return problem;
    }
    const Trace fetches = run.trace.all("vkGetDeviceQueue");
    if (run.trace.count("vkCreateDevice") == 0 || fetches.size() < needs.jobs.size()) {
        return Problem{"Your program ended before it had its queues. Let openDevice() return the device: do "
                       "not call exit()."};
    }
    const Call creation = run.trace.last("vkCreateDevice");
    if (Judgment problem =
            findFinding(run, FindingKind::misuse, "Check what openDevice() asks for. See chapter 05.")) {
        return problem;
    }
    if (Judgment problem = judgeExtensions(creation, needs)) {
        return problem;
    }
    const Judgment problem = judgeFeatures(creation, needs);
    return problem ? problem : judgeQueueRequests(creation, fetches, needs);
}

} // namespace

void judgePicking(Visibility visibility) {
    const auto ask = [&](const std::string& topic, const std::string& advice) {
        judge(topic, visibility, [&] {
            return examine({
                .unit = "pick_gpu",
                .topic = topic,
                .visibility = visibility,
                .describe =
                    [&](std::uint32_t seed) { return describe(topic, makePickingQuestion(topic, seed)); },
                .mark = [&](std::uint32_t seed,
                            const std::string& answer) { return markAnswer(topic, seed, answer, advice); },
            });
        });
    };
    ask("basics", "A version's patch number does not count, 2.0 is later than 1.3, and a format may do more "
                  "than is needed.");
    ask("limits", "Just enough is enough, a smaller alignment is the better one, and sizes take 64 bits.");
    ask("families", "A family that draws or computes can transfer too, whatever its flags say.");
    ask("choice", "pickGpu() chose another GPU than the brief's order gives: type, then the largest "
                  "device-local heap, then the first.");
    ask("own_queues", "assignQueues() is wrong where there are enough queues. Take the jobs in order, and "
                      "count the kinds of work that a "
                      "family can do, not its flags.");
    ask("shared_queues",
        "assignQueues() is wrong where queues run short. The number of jobs on a queue counts "
        "before all else, and an index stays below queueCount.");

    const std::uint32_t seed = seedFor(visibility);
    Judgment onDriver;
    judge("device", visibility, [&] { return onDriver = judgeDevice(seed, ""); });
    judge("portable", visibility, [&]() -> Judgment {
        if (onDriver) {
            return Problem{"This line counts once `device` is earned."};
        }
        return onEachProfile({"discrete", "split-present", "two-gpus", "portability"},
                             [&](const std::string& profile) { return judgeDevice(seed, profile); });
    });
}

TEST_CASE("the choices meet the rubric on the questions that `check` asks", "[visible]") {
    judgePicking(Visibility::visible);
}

} // namespace steps::test
