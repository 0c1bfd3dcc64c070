#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <span>
#include <string>

namespace steps::simulator {

/// What one entry point uses statically: in its own code, or in a function that it calls.
struct ShaderInputs {
    std::set<std::uint32_t> sets;
    /// The first location of each input variable.
    std::set<std::uint32_t> locations;
};

/// By the entry point's name. A name that several share has no inputs.
using ModuleInputs = std::map<std::string, ShaderInputs>;

ModuleInputs readInputs(std::span<const std::uint32_t> words);

} // namespace steps::simulator
