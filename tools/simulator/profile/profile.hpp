// A kind of GPU, as a data file describes it. What a profile leaves out stays as the driver has it.
#pragma once

#include "profile/capabilities.hpp"
#include "profile/display.hpp"
#include "profile/memory.hpp"
#include "profile/queues.hpp"

#include <filesystem>
#include <string>

namespace steps::simulator {

struct Profile {
    /// Empty where no profile was asked for.
    std::string name;
    std::string summary;
    /// Whether a correct program shows the same picture as it does on the driver as it is.
    bool samePicture = true;
    CapabilityProfile capabilities;
    MemoryProfile memory;
    QueueProfile queues;
    DisplayProfile display;
};

/// `wanted` is the name of a profile in `folder`, or the path of a file.
std::filesystem::path findProfile(const std::string& wanted, const std::filesystem::path& folder);

/// A malformed profile throws an Error with its line and the cause.
Profile readProfile(const std::filesystem::path& file);

} // namespace steps::simulator
