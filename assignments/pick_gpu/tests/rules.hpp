// The brief's rules, by other steps than the solution takes.
#pragma once

#include "../program/words.hpp"

namespace steps::test {

/// The first need that the GPU does not meet, in words. Empty where it suits.
[[gnu::weak]] std::string unmetNeed(const Candidate& gpu, const Needs& needs);

[[gnu::weak]] std::optional<std::size_t> expectedPick(const PickingQuestion& question);
[[gnu::weak]] std::vector<QueueSlot> expectedQueues(const std::vector<QueueFamily>& families,
                                                    const std::vector<Job>& jobs);

} // namespace steps::test
