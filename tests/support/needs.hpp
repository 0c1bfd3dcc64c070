#pragma once

#include "support/run.hpp"

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

namespace steps::test {

/// Something optional that a unit cannot do without.
struct Need {
    /// The start of its name, so a chapter's need is its challenge's too.
    std::string_view unit;
    /// What it says on a GPU that lacks this, before it exits with 77.
    std::string_view words;
    /// The profiles that do not offer it.
    std::vector<std::string> lackedBy;
};

inline std::vector<Need> needsOf(std::string_view unit) {
    std::vector<Need> needs{
        {"36_ray_tracing", "lacks ray tracing", {"integrated", "minimum", "mobile", "portability"}},
        {"41_gpu_driven", "lacks descriptor indexing", {"minimum"}},
        {"42_mesh_shaders", "lacks descriptor indexing", {"minimum"}},
        {"42_mesh_shaders_challenge", "lacks task and mesh shaders", {"integrated", "mobile", "portability"}},
        {"43_vulkan_1_4_challenge", "lacks hostImageCopy", {"minimum", "portability", "split-present"}},
        {"44_descriptor_heaps", "lacks VK_EXT_descriptor_heap", {"assisted", "minimum", "portability"}},
    };
    std::erase_if(needs, [&](const Need& need) { return !unit.starts_with(need.unit); });
    return needs;
}

/// Whether the unit stopped for one of its needs. Any other 77 is a fault: it refused a GPU that would do.
inline bool lacksANeed(std::string_view unit, const Outcome& run) {
    return run.exitCode == 77 && std::ranges::any_of(needsOf(unit), [&](const Need& need) {
               return run.err.find(need.words) != std::string::npos;
           });
}

} // namespace steps::test
