#pragma once

#include "support/run.hpp"

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

namespace steps::test {

/// Something optional that some units cannot do without.
struct Need {
    std::vector<std::string_view> units;
    /// What they say on a GPU that lacks this, before they exit with 77.
    std::string_view words;
    /// The profiles that do not offer it.
    std::vector<std::string> lackedBy;
};

inline std::vector<Need> needsOf(std::string_view unit) {
    std::vector<Need> needs{
        {{"36_ray_tracing", "36_ray_tracing_challenge"},
         "lacks ray tracing",
         {"integrated", "minimum", "mobile", "portability"}},
        {{"41_gpu_driven", "42_mesh_shaders", "42_mesh_shaders_challenge"},
         "lacks descriptor indexing",
         {"minimum"}},
        {{"42_mesh_shaders_challenge"},
         "lacks task and mesh shaders",
         {"integrated", "mobile", "portability"}},
        {{"43_vulkan_1_4_challenge"}, "lacks hostImageCopy", {"minimum", "portability", "split-present"}},
        {{"44_descriptor_heaps", "44_descriptor_heaps_challenge"},
         "lacks VK_EXT_descriptor_heap",
         {"assisted", "minimum", "portability"}},
    };
    std::erase_if(needs, [&](const Need& need) { return std::ranges::count(need.units, unit) == 0; });
    return needs;
}

/// Whether the unit stopped for one of its needs. Any other 77 is a fault: it refused a GPU that would do.
inline bool lacksANeed(std::string_view unit, const Outcome& run) {
    return run.exitCode == 77 && std::ranges::any_of(needsOf(unit), [&](const Need& need) {
               return run.err.find(need.words) != std::string::npos;
           });
}

} // namespace steps::test
