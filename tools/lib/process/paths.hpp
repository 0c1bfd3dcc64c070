// Paths that depend on where, and by whom, this process was started.
#pragma once

#include "common/environment.hpp"

#include <filesystem>

namespace steps {

/// A path to show: from the working directory where it lies below that, and else in full.
inline std::filesystem::path shortest(const std::filesystem::path& path) {
    std::error_code error;
    const std::filesystem::path nearby = std::filesystem::proximate(path, error);
    return error || *nearby.begin() == ".." ? path : nearby;
}

/// Where the command keeps what lasts between runs. Empty where there is no home.
inline std::filesystem::path stateFolder() {
    std::filesystem::path state = getEnvironment("XDG_STATE_HOME");
    if (state.empty() && !getEnvironment("HOME").empty()) {
        state = std::filesystem::path{getEnvironment("HOME")} / ".local/state";
    }
    return state.empty() ? state : state / "vksteps";
}

} // namespace steps
