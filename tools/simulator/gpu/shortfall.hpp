#pragma once

#include "gpu/offer.hpp"

namespace steps::simulator {

/// Says what a real GPU's report has, and this run has not.
void reportShortfall(VkPhysicalDevice gpu, const Offer& offer);

} // namespace steps::simulator
