#pragma once

#include "questions.hpp"

namespace steps {

std::string describe(const SurfaceQuestion& question);

/// The part of a plan that a topic is about, on one line.
std::string describe(const std::string& topic, const std::optional<SwapchainPlan>& plan);

} // namespace steps
