// Made-up surfaces and wishes.
#pragma once

#include "swapchain_config/configure.hpp"

namespace steps {

struct SurfaceQuestion {
    SurfaceSupport surface;
    QueuePlan families;
    Wishes wishes;
};

/// Only the topic "refusal" has questions with no swapchain for an answer, and only "sharing" has two
/// families.
SurfaceQuestion makeSurfaceQuestion(const std::string& topic, std::uint32_t seed);

/// What the program asks of a real surface, which can always grant it.
Wishes makeRealWishes(std::uint32_t seed, vk::Extent2D windowPixels);

} // namespace steps
