#include "support/scopes.hpp"

#include <algorithm>
#include <array>
#include <span>

namespace steps::test {
namespace {

constexpr Stages vertexInput =
    VK_PIPELINE_STAGE_2_INDEX_INPUT_BIT | VK_PIPELINE_STAGE_2_VERTEX_ATTRIBUTE_INPUT_BIT;
constexpr Stages preRasterization =
    VK_PIPELINE_STAGE_2_VERTEX_SHADER_BIT | VK_PIPELINE_STAGE_2_TESSELLATION_CONTROL_SHADER_BIT |
    VK_PIPELINE_STAGE_2_TESSELLATION_EVALUATION_SHADER_BIT | VK_PIPELINE_STAGE_2_GEOMETRY_SHADER_BIT |
    VK_PIPELINE_STAGE_2_TASK_SHADER_BIT_EXT | VK_PIPELINE_STAGE_2_MESH_SHADER_BIT_EXT;
constexpr Stages fragmentTests =
    VK_PIPELINE_STAGE_2_EARLY_FRAGMENT_TESTS_BIT | VK_PIPELINE_STAGE_2_LATE_FRAGMENT_TESTS_BIT;
constexpr Stages graphics = vertexInput | preRasterization | fragmentTests |
                            VK_PIPELINE_STAGE_2_DRAW_INDIRECT_BIT | VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT |
                            VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT;
constexpr Stages shaders = preRasterization | VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT |
                           VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT |
                           VK_PIPELINE_STAGE_2_RAY_TRACING_SHADER_BIT_KHR;
constexpr Stages transfers = VK_PIPELINE_STAGE_2_COPY_BIT | VK_PIPELINE_STAGE_2_BLIT_BIT |
                             VK_PIPELINE_STAGE_2_RESOLVE_BIT | VK_PIPELINE_STAGE_2_CLEAR_BIT;
constexpr Stages building = VK_PIPELINE_STAGE_2_ACCELERATION_STRUCTURE_BUILD_BIT_KHR;
constexpr Stages allCommands = graphics | shaders | transfers | building;

/// Each kind of pipeline's stages, in their logical order.
const std::array<std::vector<Stages>, 4> pipelines{{
    {VK_PIPELINE_STAGE_2_DRAW_INDIRECT_BIT, VK_PIPELINE_STAGE_2_INDEX_INPUT_BIT,
     VK_PIPELINE_STAGE_2_VERTEX_ATTRIBUTE_INPUT_BIT, VK_PIPELINE_STAGE_2_VERTEX_SHADER_BIT,
     VK_PIPELINE_STAGE_2_TESSELLATION_CONTROL_SHADER_BIT,
     VK_PIPELINE_STAGE_2_TESSELLATION_EVALUATION_SHADER_BIT, VK_PIPELINE_STAGE_2_GEOMETRY_SHADER_BIT,
     VK_PIPELINE_STAGE_2_EARLY_FRAGMENT_TESTS_BIT, VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT,
     VK_PIPELINE_STAGE_2_LATE_FRAGMENT_TESTS_BIT, VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT},
    {VK_PIPELINE_STAGE_2_DRAW_INDIRECT_BIT, VK_PIPELINE_STAGE_2_TASK_SHADER_BIT_EXT,
     VK_PIPELINE_STAGE_2_MESH_SHADER_BIT_EXT, VK_PIPELINE_STAGE_2_EARLY_FRAGMENT_TESTS_BIT,
     VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT, VK_PIPELINE_STAGE_2_LATE_FRAGMENT_TESTS_BIT,
     VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT},
    {VK_PIPELINE_STAGE_2_DRAW_INDIRECT_BIT, VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT},
    {VK_PIPELINE_STAGE_2_DRAW_INDIRECT_BIT, VK_PIPELINE_STAGE_2_RAY_TRACING_SHADER_BIT_KHR},
}};

struct FlagName {
    std::string_view name;
    VkFlags64 bit = 0;
    /// For a single access: the stages that can make it.
    Stages madeBy = 0;
};

constexpr auto stageTable = std::to_array<FlagName>({
    {"TOP_OF_PIPE", VK_PIPELINE_STAGE_2_TOP_OF_PIPE_BIT},
    {"DRAW_INDIRECT", VK_PIPELINE_STAGE_2_DRAW_INDIRECT_BIT},
    {"INDEX_INPUT", VK_PIPELINE_STAGE_2_INDEX_INPUT_BIT},
    {"VERTEX_ATTRIBUTE_INPUT", VK_PIPELINE_STAGE_2_VERTEX_ATTRIBUTE_INPUT_BIT},
    {"VERTEX_INPUT", VK_PIPELINE_STAGE_2_VERTEX_INPUT_BIT},
    {"VERTEX_SHADER", VK_PIPELINE_STAGE_2_VERTEX_SHADER_BIT},
    {"TESSELLATION_CONTROL_SHADER", VK_PIPELINE_STAGE_2_TESSELLATION_CONTROL_SHADER_BIT},
    {"TESSELLATION_EVALUATION_SHADER", VK_PIPELINE_STAGE_2_TESSELLATION_EVALUATION_SHADER_BIT},
    {"GEOMETRY_SHADER", VK_PIPELINE_STAGE_2_GEOMETRY_SHADER_BIT},
    {"TASK_SHADER", VK_PIPELINE_STAGE_2_TASK_SHADER_BIT_EXT},
    {"MESH_SHADER", VK_PIPELINE_STAGE_2_MESH_SHADER_BIT_EXT},
    {"PRE_RASTERIZATION_SHADERS", VK_PIPELINE_STAGE_2_PRE_RASTERIZATION_SHADERS_BIT},
    {"EARLY_FRAGMENT_TESTS", VK_PIPELINE_STAGE_2_EARLY_FRAGMENT_TESTS_BIT},
    {"FRAGMENT_SHADER", VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT},
    {"LATE_FRAGMENT_TESTS", VK_PIPELINE_STAGE_2_LATE_FRAGMENT_TESTS_BIT},
    {"COLOR_ATTACHMENT_OUTPUT", VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT},
    {"ALL_GRAPHICS", VK_PIPELINE_STAGE_2_ALL_GRAPHICS_BIT},
    {"COMPUTE_SHADER", VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT},
    {"COPY", VK_PIPELINE_STAGE_2_COPY_BIT},
    {"BLIT", VK_PIPELINE_STAGE_2_BLIT_BIT},
    {"RESOLVE", VK_PIPELINE_STAGE_2_RESOLVE_BIT},
    {"CLEAR", VK_PIPELINE_STAGE_2_CLEAR_BIT},
    {"ALL_TRANSFER", VK_PIPELINE_STAGE_2_ALL_TRANSFER_BIT},
    {"ACCELERATION_STRUCTURE_BUILD", VK_PIPELINE_STAGE_2_ACCELERATION_STRUCTURE_BUILD_BIT_KHR},
    {"RAY_TRACING_SHADER", VK_PIPELINE_STAGE_2_RAY_TRACING_SHADER_BIT_KHR},
    {"HOST", VK_PIPELINE_STAGE_2_HOST_BIT},
    {"ALL_COMMANDS", VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT},
    {"BOTTOM_OF_PIPE", VK_PIPELINE_STAGE_2_BOTTOM_OF_PIPE_BIT},
    {"TRANSFER", VK_PIPELINE_STAGE_2_ALL_TRANSFER_BIT},
});

constexpr auto accessTable = std::to_array<FlagName>({
    {"INDIRECT_COMMAND_READ", VK_ACCESS_2_INDIRECT_COMMAND_READ_BIT,
     VK_PIPELINE_STAGE_2_DRAW_INDIRECT_BIT | building},
    {"INDEX_READ", VK_ACCESS_2_INDEX_READ_BIT, VK_PIPELINE_STAGE_2_INDEX_INPUT_BIT},
    {"VERTEX_ATTRIBUTE_READ", VK_ACCESS_2_VERTEX_ATTRIBUTE_READ_BIT,
     VK_PIPELINE_STAGE_2_VERTEX_ATTRIBUTE_INPUT_BIT},
    {"UNIFORM_READ", VK_ACCESS_2_UNIFORM_READ_BIT, shaders},
    {"INPUT_ATTACHMENT_READ", VK_ACCESS_2_INPUT_ATTACHMENT_READ_BIT, VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT},
    {"SHADER_SAMPLED_READ", VK_ACCESS_2_SHADER_SAMPLED_READ_BIT, shaders},
    {"SHADER_STORAGE_READ", VK_ACCESS_2_SHADER_STORAGE_READ_BIT, shaders | building},
    {"SHADER_STORAGE_WRITE", VK_ACCESS_2_SHADER_STORAGE_WRITE_BIT, shaders},
    {"SHADER_BINDING_TABLE_READ", VK_ACCESS_2_SHADER_BINDING_TABLE_READ_BIT_KHR,
     VK_PIPELINE_STAGE_2_RAY_TRACING_SHADER_BIT_KHR},
    {"COLOR_ATTACHMENT_READ", VK_ACCESS_2_COLOR_ATTACHMENT_READ_BIT,
     VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT},
    {"COLOR_ATTACHMENT_WRITE", VK_ACCESS_2_COLOR_ATTACHMENT_WRITE_BIT,
     VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT},
    {"DEPTH_STENCIL_ATTACHMENT_READ", VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_READ_BIT, fragmentTests},
    {"DEPTH_STENCIL_ATTACHMENT_WRITE", VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT, fragmentTests},
    {"TRANSFER_READ", VK_ACCESS_2_TRANSFER_READ_BIT, (transfers & ~VK_PIPELINE_STAGE_2_CLEAR_BIT) | building},
    {"TRANSFER_WRITE", VK_ACCESS_2_TRANSFER_WRITE_BIT, transfers | building},
    {"HOST_READ", VK_ACCESS_2_HOST_READ_BIT, VK_PIPELINE_STAGE_2_HOST_BIT},
    {"HOST_WRITE", VK_ACCESS_2_HOST_WRITE_BIT, VK_PIPELINE_STAGE_2_HOST_BIT},
    {"ACCELERATION_STRUCTURE_READ", VK_ACCESS_2_ACCELERATION_STRUCTURE_READ_BIT_KHR, shaders | building},
    {"ACCELERATION_STRUCTURE_WRITE", VK_ACCESS_2_ACCELERATION_STRUCTURE_WRITE_BIT_KHR, building},
#ifdef VK_EXT_descriptor_heap
    {"RESOURCE_HEAP_READ", VK_ACCESS_2_RESOURCE_HEAP_READ_BIT_EXT, shaders},
    {"SAMPLER_HEAP_READ", VK_ACCESS_2_SAMPLER_HEAP_READ_BIT_EXT, shaders},
#endif
    {"SHADER_READ", VK_ACCESS_2_SHADER_READ_BIT},
    {"SHADER_WRITE", VK_ACCESS_2_SHADER_WRITE_BIT},
    {"MEMORY_READ", VK_ACCESS_2_MEMORY_READ_BIT},
    {"MEMORY_WRITE", VK_ACCESS_2_MEMORY_WRITE_BIT},
});

/// Flags of extensions that the course does not use are left out.
VkFlags64 flagsIn(const Value& mask, std::string_view start, std::span<const FlagName> table) {
    VkFlags64 flags = 0;
    for (const std::string& text : mask.texts()) {
        std::string_view name = std::string_view{text}.substr(0, text.rfind("_BIT"));
        name.remove_prefix(name.starts_with(start) ? start.size() : 0);
        name.remove_prefix(name.starts_with("2_") ? 2 : 0);
        const auto found = std::ranges::find(table, name, &FlagName::name);
        flags |= found == table.end() ? 0 : found->bit;
    }
    return flags;
}

std::string namesOf(VkFlags64 flags, std::span<const FlagName> table) {
    std::string text;
    for (const FlagName& flag : table) {
        if ((flags & flag.bit) != 0) {
            text.append(text.empty() ? "" : " | ").append(flag.name);
            flags &= ~flag.bit;
        }
    }
    return text.empty() ? "NONE" : text;
}

VkFlags64 replaced(VkFlags64 flags, VkFlags64 shorthand, VkFlags64 meaning) {
    return (flags & shorthand) == 0 ? flags : (flags & ~shorthand) | meaning;
}

/// Adds the stages that come after one of `stages`, in the order given.
Stages withFollowing(Stages stages, const auto& first, const auto& last) {
    Stages following = 0;
    std::for_each(std::find_if(first, last, [&](Stages stage) { return (stages & stage) != 0; }), last,
                  [&](Stages stage) { following |= stage; });
    return stages | following;
}

Accesses accessesNamed(std::string_view ending) {
    Accesses accesses = 0;
    for (const FlagName& access : accessTable) {
        accesses |= access.madeBy != 0 && access.name.ends_with(ending) ? access.bit : 0;
    }
    return accesses;
}

} // namespace

Stages stagesIn(const Value& mask) {
    return flagsIn(mask, "VK_PIPELINE_STAGE_", stageTable);
}

Accesses accessesIn(const Value& mask) {
    return flagsIn(mask, "VK_ACCESS_", accessTable);
}

std::string stageNames(Stages stages) {
    return namesOf(stages, stageTable);
}

std::string accessNames(Accesses accesses) {
    return namesOf(accesses, accessTable);
}

Stages singleStages(Stages mask) {
    mask = replaced(mask, VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT, allCommands);
    mask = replaced(mask, VK_PIPELINE_STAGE_2_ALL_GRAPHICS_BIT, graphics);
    mask = replaced(mask, VK_PIPELINE_STAGE_2_ALL_TRANSFER_BIT, transfers);
    mask = replaced(mask, VK_PIPELINE_STAGE_2_VERTEX_INPUT_BIT, vertexInput);
    mask = replaced(mask, VK_PIPELINE_STAGE_2_PRE_RASTERIZATION_SHADERS_BIT, preRasterization);
    // These two only order execution: nothing is read or written in them.
    return mask & ~(VK_PIPELINE_STAGE_2_TOP_OF_PIPE_BIT | VK_PIPELINE_STAGE_2_BOTTOM_OF_PIPE_BIT);
}

Accesses singleAccesses(Accesses mask) {
    mask = replaced(mask, VK_ACCESS_2_MEMORY_READ_BIT, accessesNamed("READ"));
    mask = replaced(mask, VK_ACCESS_2_MEMORY_WRITE_BIT, accessesNamed("WRITE"));
    mask = replaced(mask, VK_ACCESS_2_SHADER_READ_BIT,
                    VK_ACCESS_2_SHADER_SAMPLED_READ_BIT | VK_ACCESS_2_SHADER_STORAGE_READ_BIT |
                        VK_ACCESS_2_SHADER_BINDING_TABLE_READ_BIT_KHR);
    return replaced(mask, VK_ACCESS_2_SHADER_WRITE_BIT, VK_ACCESS_2_SHADER_STORAGE_WRITE_BIT);
}

Stages firstScope(Stages mask) {
    const Stages own = singleStages(replaced(mask, VK_PIPELINE_STAGE_2_BOTTOM_OF_PIPE_BIT, allCommands));
    Stages scope = own;
    for (const std::vector<Stages>& pipeline : pipelines) {
        scope |= withFollowing(own, pipeline.rbegin(), pipeline.rend());
    }
    return scope;
}

Stages secondScope(Stages mask) {
    const Stages own = singleStages(replaced(mask, VK_PIPELINE_STAGE_2_TOP_OF_PIPE_BIT, allCommands));
    Stages scope = own;
    for (const std::vector<Stages>& pipeline : pipelines) {
        scope |= withFollowing(own, pipeline.begin(), pipeline.end());
    }
    return scope;
}

Accesses writesAmong(Accesses accesses) {
    return singleAccesses(accesses) & accessesNamed("WRITE");
}

Accesses accessesMadeBy(Stages mask) {
    Accesses accesses = 0;
    for (const FlagName& access : accessTable) {
        accesses |= (access.madeBy & singleStages(mask)) != 0 ? access.bit : 0;
    }
    return accesses;
}

} // namespace steps::test
