// Turns the addresses of a finding's callers into functions, files and lines.
#pragma once

#include "common/simulator_report.hpp"

#include <map>

namespace steps {

struct Place {
    Caller caller;
    /// Each is empty, or 0, where the binary does not say.
    std::string function;
    std::string file;
    std::uint64_t line = 0;

    /// As in "draw at src/main.cpp:12", or "libavutil.so.57+0x1a2b".
    [[nodiscard]] std::string describe() const;
    /// What stays the same while the program is edited: the function, or else the binary's name.
    [[nodiscard]] std::string lastingName() const;
};

class PlaceFinder {
public:
    /// Looks up all their callers at once, since each look at a binary is slow.
    void learn(const std::vector<Finding>& findings);
    /// The innermost first, without the wrappers of Vulkan-Hpp and of the standard library.
    [[nodiscard]] std::vector<Place> backtraceOf(const Finding& finding) const;

private:
    /// By binary and address. One has several places where calls were inlined.
    std::map<std::pair<std::string, std::string>, std::vector<Place>> places_;
};

} // namespace steps
