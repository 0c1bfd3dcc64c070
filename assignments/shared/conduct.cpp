#include "shared/conduct.hpp"

#include "common/error.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace steps::test {
namespace {

/// What a student should suspect where their code fails on this profile alone.
const std::string& howItDiffers(const std::string& profile) {
    static const std::map<std::string, std::string> differences{
        {"discrete", "has memory that the CPU cannot reach, large alignments and several queue families"},
        {"mobile", "needs mapped memory to be flushed, lacks some formats and loses undefined contents"},
        {"minimum", "has only the limits, features and formats that Vulkan guarantees"},
        {"lagging", "runs its work as late as it may, while the CPU is frames ahead"},
        {"integrated", "has one queue and one heap of memory, and no mailbox mode"},
        {"assisted", "checks what shaders read and write while they run"},
        {"portability", "lacks some of Vulkan, as a Mac does, and has an extension that says so"},
        {"split-present", "presents from another queue family than the one that draws"},
        {"two-gpus", "comes with a second GPU, which is listed first and cannot do the job"},
        {"hdr", "has a display whose 10-bit and float formats are listed first"},
        {"restless", "has a window that is resized all the time"},
        {"minimized", "has a window that is resized and minimized all the time"},
        {"wayland", "has a surface with no size of its own"},
    };
    if (!differences.contains(profile)) {
        throw Error{"no text says how the profile " + profile + " differs. Add one to conduct.cpp."};
    }
    return differences.at(profile);
}

void requireValidated(const Run& run) {
    if (!run.findings.validated) {
        throw Error{run.findings.silent().message};
    }
}

Problem describeFinding(const Finding& finding, const std::string& advice) {
    const char* reporter = finding.id.starts_with("SIMULATOR-") ? "The simulator" : "Validation";
    return {fmt::format("{} reported {}. {}", reporter, finding.id, advice), finding.text};
}

} // namespace

Judgment findFinding(const Run& run, FindingKind kind, const std::string& advice) {
    requireValidated(run);
    for (const Finding& finding : run.findings.all) {
        if (finding.id.starts_with("SYNC-") == (kind == FindingKind::hazard)) {
            return describeFinding(finding, advice);
        }
    }
    return std::nullopt;
}

Judgment findAnyFinding(const Run& run) {
    const Judgment misuse =
        findFinding(run, FindingKind::misuse, "Give that id to 'vksteps explain' for the rule.");
    return misuse ? misuse
                  : findFinding(run, FindingKind::hazard,
                                "A barrier or a wait is missing, or too narrow. See chapter 08.");
}

Judgment findNewFinding(const Run& run, const Run& plain) {
    requireValidated(run);
    for (const Finding& finding : run.findings.all) {
        if (std::ranges::count(plain.findings.all, finding.id, &Finding::id) == 0) {
            return describeFinding(finding, "'vksteps explain " + finding.id + "' gives the rule.");
        }
    }
    return std::nullopt;
}

Judgment findOtherPicture(const Picture& simulated, const Picture& plain) {
    if (simulated.width != plain.width || simulated.height != plain.height) {
        return Problem{"Its picture has another size there."};
    }
    const std::string difference =
        describeDifference({.actual = simulated,
                            .expected = plain,
                            .area = [](std::uint32_t, std::uint32_t) { return true; },
                            .tolerance = 2});
    if (difference.empty()) {
        return std::nullopt;
    }
    return Problem{"Its picture differs there. Look for contents that are dropped, not flushed, or "
                   "overwritten while the GPU still needs them.",
                   difference};
}

std::vector<Value> submittedBuffers(const Call& submit) {
    const auto itemsOf = [](const Value& list) {
        return list.isNull() ? std::vector<Value>{} : list.items();
    };
    std::vector<Value> buffers;
    const bool second = submit.name == "vkQueueSubmit2";
    for (const Value& batch : itemsOf(submit["submits"])) {
        for (const Value& each : itemsOf(batch[second ? "commandBufferInfos" : "commandBuffers"])) {
            buffers.push_back(second ? each["commandBuffer"] : each);
        }
    }
    return buffers;
}

Environment onProfile(const std::string& profile) {
    // Where a given program copies to its swapchain, that is no choice of the student's.
    return {{"VKSTEPS_PROFILE", profile}, {"VKSTEPS_TRANSFERS", "1"}};
}

Judgment onEachProfile(const std::vector<std::string>& profiles,
                       const std::function<Judgment(const std::string& profile)>& test,
                       const std::string& howToTry) {
    for (const std::string& profile : profiles) {
        const std::string& difference = howItDiffers(profile);
        if (Judgment problem = test(profile)) {
            problem->advice =
                fmt::format("It fails on the simulated GPU '{}', which {}. {} {}", profile, difference,
                            problem->advice, fmt::format(fmt::runtime(howToTry), profile));
            return problem;
        }
    }
    return std::nullopt;
}

} // namespace steps::test
