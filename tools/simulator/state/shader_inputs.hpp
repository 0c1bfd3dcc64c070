#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <span>
#include <string>
#include <vector>

namespace steps::simulator {

enum class DescriptorUse { read, written, inputAttachment };

struct ShaderBinding {
    /// Texel buffers count as images.
    enum Kind { other, sampler, sampledImage, combined, storageImage, uniformBuffer, storageBuffer };

    std::uint32_t set = 0;
    std::uint32_t binding = 0;
    Kind kind = other;
    bool isArray = false;
};

/// What one entry point uses statically: in its own code, or in a function that it calls.
struct ShaderInputs {
    std::set<std::uint32_t> sets;
    std::vector<ShaderBinding> bindings;
    /// The first location of each input variable.
    std::set<std::uint32_t> locations;
    /// And of each output variable.
    std::set<std::uint32_t> outputs;
    /// By the set and the binding. A write through a function's parameter counts as a read.
    std::map<std::pair<std::uint32_t, std::uint32_t>, DescriptorUse> descriptors;
};

/// By the entry point's name. A name that several share has no inputs.
using ModuleInputs = std::map<std::string, ShaderInputs>;

ModuleInputs readInputs(std::span<const std::uint32_t> words);

} // namespace steps::simulator
