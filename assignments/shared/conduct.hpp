// The rubric lines that most assignments have: silence from validation, and the same result on other GPUs.
#pragma once

#include "shared/rubric.hpp"

namespace steps::test {

/// A hazard is a finding of synchronization validation. Misuse is any other finding.
enum class FindingKind { misuse, hazard };

/// The run's first finding of that kind. `advice` follows its id.
Judgment findFinding(const Run& run, FindingKind kind, const std::string& advice);

/// Either kind, with advice that suits any assignment.
Judgment findAnyFinding(const Run& run);

/// The first finding that `plain`, the same run with no profile, does not have. The others have already cost
/// their own lines.
Judgment findNewFinding(const Run& run, const Run& plain);

/// Compares what a simulated GPU made with what the driver as it is made.
Judgment findOtherPicture(const Picture& simulated, const Picture& plain);

/// Every call with which the CPU can wait for the GPU, and those that wait for all of its work.
constexpr std::string_view cpuWaits =
    "vkWaitForFences|vkGetFenceStatus|vkWaitSemaphores|vkQueueWaitIdle|vkDeviceWaitIdle";
constexpr std::string_view idleWaits = "vkQueueWaitIdle|vkDeviceWaitIdle";

/// The command buffers of a vkQueueSubmit or a vkQueueSubmit2.
std::vector<Value> submittedBuffers(const Call& submit);

/// For runSubmission(). An empty name is the driver as it is.
Environment onProfile(const std::string& profile);

/// Calls `test` with each profile. To the first problem it adds how that GPU differs, and `howToTry`, in
/// which {} stands for the profile.
Judgment onEachProfile(const std::vector<std::string>& profiles,
                       const std::function<Judgment(const std::string& profile)>& test,
                       const std::string& howToTry = "Run your program with --simulate {} to try it.");

} // namespace steps::test
