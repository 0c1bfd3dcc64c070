#include "profile/readers.hpp"

#include <bit>

namespace steps::simulator {

ShaderProfile readShaders(const Fields& fields) {
    fields.allowOnly({"checks", "assisted", "half_precision", "reversed_workgroups", "subgroup_size"});
    const ShaderProfile shaders{
        .checks = readBoolean(fields, "checks"),
        .assisted = readBoolean(fields, "assisted"),
        .halfPrecision = readBoolean(fields, "half_precision"),
        .reversedWorkgroups = readBoolean(fields, "reversed_workgroups"),
        .subgroupSize = readCount(fields, "subgroup_size", 1, 128),
    };
    if (!std::has_single_bit(shaders.subgroupSize.value_or(1))) {
        fields.fail("subgroup_size", "must be a power of two");
    }
    if (shaders.assisted && (shaders.checks || shaders.halfPrecision || shaders.reversedWorkgroups)) {
        fields.fail("assisted",
                    "goes only with subgroup_size: the rest would change the code that validation adds");
    }
    return shaders;
}

} // namespace steps::simulator
