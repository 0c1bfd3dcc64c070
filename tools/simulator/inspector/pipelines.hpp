// What the trace cannot tell of a pipeline: its shaders' variables, and the state behind optional pointers.
#pragma once

#include "spirv/reflection.hpp"
#include "stages.hpp"

namespace steps::simulator::inspector {

struct ShaderResources {
    /// False where a shader could not be read.
    bool complete = true;
    std::vector<spirv::Resource> resources;

    void add(const ShaderResources& more) {
        complete = complete && more.complete;
        resources.insert(resources.end(), more.resources.begin(), more.resources.end());
    }
};

/// They belong to Stage::inspector.
Hooks pipelineHooks();

} // namespace steps::simulator::inspector
