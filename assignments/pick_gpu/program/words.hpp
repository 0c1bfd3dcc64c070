// Questions and answers as text.
#pragma once

#include "questions.hpp"

namespace steps {

std::string describe(const Job& job);
std::string describe(std::span<const QueueSlot> queues);
std::string describe(std::optional<std::size_t> picked);

/// Only what the topic is about.
std::string describe(const std::string& topic, const PickingQuestion& question);

} // namespace steps
