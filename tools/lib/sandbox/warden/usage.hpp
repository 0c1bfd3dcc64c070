// What the warden's descendants use. The working directory has to be /proc.
#pragma once

#include "orders.hpp"

namespace steps {

struct Usage {
    std::vector<pid_t> processes;
    std::uint64_t tasks = 0;
    /// Those that have ended are counted too.
    double processorSeconds = 0;
    /// Some thread is running, or waits for a processor or for the disk.
    bool isBusy = false;
    std::uint64_t memory = 0;
    std::uint64_t disk = 0;
};

Usage measureUsage(const std::vector<std::filesystem::path>& folders);

} // namespace steps
