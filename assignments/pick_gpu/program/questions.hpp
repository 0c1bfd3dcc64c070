// Made-up machines and needs. A topic's questions are easy in every other respect.
#pragma once

#include "pick_gpu/picking.hpp"

namespace steps {

struct PickingQuestion {
    std::vector<Candidate> gpus;
    Needs needs;
};

/// "basics", "limits" and "families" ask suits(), and "choice" asks pickGpu(). "own_queues" and
/// "shared_queues" ask assignQueues().
PickingQuestion makePickingQuestion(const std::string& topic, std::uint32_t seed);

/// Features that every software driver has, with their names in the trace.
const std::vector<std::pair<Feature, std::string>>& commonFeatures();

/// What the program asks of the machine's real GPUs.
Needs makeRealNeeds(std::uint32_t seed);

} // namespace steps
