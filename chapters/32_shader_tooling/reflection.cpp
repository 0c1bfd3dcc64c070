#include "32_shader_tooling/reflection.hpp"

#include <spirv_cross/spirv_cross.hpp>

#include <algorithm>
#include <array>
#include <utility>

namespace steps {
namespace {

using spirv_cross::Compiler;
using spirv_cross::Resource;
using spirv_cross::SPIRType;

std::uint32_t floatsIn(const SPIRType& type) {
    return type.basetype == SPIRType::Float && type.columns == 1 && type.array.empty() ? type.vecsize : 0;
}

bool isPlainTexture(const Compiler& shader, const SPIRType& type) {
    return type.basetype == SPIRType::SampledImage && type.array.empty() && type.image.dim == spv::Dim2D &&
           !type.image.arrayed && !type.image.ms && !type.image.depth &&
           floatsIn(shader.get_type(type.image.type)) == 1;
}

// [begin resource]
ShaderResource describeResource(const Compiler& shader, const Resource& resource, vk::DescriptorType kind,
                                vk::ShaderStageFlags stage) {
    const SPIRType& type = shader.get_type(resource.type_id);
    // SPIR-V has texel buffers as images of one more dimension.
    if (type.image.dim == spv::DimBuffer && type.basetype != SPIRType::Struct) {
        kind = kind == vk::DescriptorType::eStorageImage ? vk::DescriptorType::eStorageTexelBuffer
                                                         : vk::DescriptorType::eUniformTexelBuffer;
    }
    // An array whose size is left open, or comes from a specialization constant, gets 0.
    const std::uint32_t count = type.array.empty() ? 1 : type.array_size_literal[0] ? type.array[0] : 0;
    return {
        .name = resource.name.empty() ? "a resource with no name" : resource.name,
        .set = shader.get_decoration(resource.id, spv::DecorationDescriptorSet),
        .binding = {.binding = shader.get_decoration(resource.id, spv::DecorationBinding),
                    .descriptorType = kind,
                    .descriptorCount = count,
                    .stageFlags = stage},
        .isPlainTexture = isPlainTexture(shader, type),
    };
}
// [end resource]

// [begin constants]
void readPushConstants(const Compiler& shader, const Resource& block, ShaderInterface& result) {
    const SPIRType& type = shader.get_type(block.base_type_id);
    std::map<std::string, ShaderConstant> members;
    for (std::uint32_t member = 0; member < type.member_types.size(); ++member) {
        const std::uint32_t offset = shader.type_struct_member_offset(type, member);
        members[shader.get_member_name(block.base_type_id, member)] = {
            .offset = offset,
            .floats = floatsIn(shader.get_type(type.member_types[member])),
        };
        // The members may be in any order, so the block ends where the farthest one does.
        const std::uint64_t end =
            std::uint64_t{offset} + shader.get_declared_struct_member_size(type, member);
        result.pushSize =
            static_cast<std::uint32_t>(std::clamp<std::uint64_t>(end, result.pushSize, UINT32_MAX));
    }
    result.hasConflictingConstants |= !result.pushConstants.empty() && members != result.pushConstants;
    result.pushConstants = std::move(members);
}
// [end constants]

bool isOneColor(const Compiler& shader, std::span<const Resource> outputs) {
    return outputs.size() == 1 && shader.get_decoration(outputs[0].id, spv::DecorationLocation) == 0 &&
           floatsIn(shader.get_type(outputs[0].type_id)) == 4;
}

bool isOptional(spv::Capability capability) {
    return capability != spv::CapabilityShader && capability != spv::CapabilityMatrix &&
           capability != spv::CapabilityImageQuery && capability != spv::CapabilityDerivativeControl &&
           capability != spv::CapabilityDemoteToHelperInvocation;
}

/// Any other SPIR-V extension needs a Vulkan extension or a feature.
bool isOptionalExtension(const std::string& name) {
    constexpr std::array<std::string_view, 5> inVulkan13{
        "SPV_EXT_demote_to_helper_invocation", "SPV_KHR_no_integer_wrap_decoration",
        "SPV_KHR_non_semantic_info", "SPV_KHR_storage_buffer_storage_class", "SPV_KHR_terminate_invocation"};
    return std::ranges::count(inVulkan13, name) == 0;
}

} // namespace

// [begin reflect]
ShaderInterface reflect(std::span<const std::uint32_t> spirv, vk::ShaderStageFlagBits stage,
                        const std::string& entryPoint) {
    Compiler shader{spirv.data(), spirv.size()};
    if (!entryPoint.empty()) {
        shader.set_entry_point(entryPoint, spv::ExecutionModelFragment);
    }
    const spirv_cross::ShaderResources found = shader.get_shader_resources();
    ShaderInterface result{
        .inputCount = found.stage_inputs.size(),
        .givesOneColor = isOneColor(shader, found.stage_outputs),
        .needsFeatures = std::ranges::any_of(shader.get_declared_capabilities(), isOptional) ||
                         std::ranges::any_of(shader.get_declared_extensions(), isOptionalExtension),
    };
    const auto add = [&](std::span<const Resource> resources, vk::DescriptorType kind) {
        for (const Resource& resource : resources) {
            result.resources.push_back(describeResource(shader, resource, kind, stage));
        }
    };
    add(found.uniform_buffers, vk::DescriptorType::eUniformBuffer);
    add(found.storage_buffers, vk::DescriptorType::eStorageBuffer);
    add(found.sampled_images, vk::DescriptorType::eCombinedImageSampler);
    add(found.separate_images, vk::DescriptorType::eSampledImage);
    add(found.separate_samplers, vk::DescriptorType::eSampler);
    add(found.storage_images, vk::DescriptorType::eStorageImage);
    add(found.subpass_inputs, vk::DescriptorType::eInputAttachment);
    std::ranges::sort(result.resources, {},
                      [](const ShaderResource& each) { return std::pair{each.set, each.binding.binding}; });
    for (const Resource& block : found.push_constant_buffers) {
        readPushConstants(shader, block, result);
    }
    return result;
}
// [end reflect]

std::vector<std::string> fragmentEntryPoints(std::span<const std::uint32_t> spirv) {
    const Compiler shader{spirv.data(), spirv.size()};
    std::vector<std::string> names;
    for (const spirv_cross::EntryPoint& entryPoint : shader.get_entry_points_and_stages()) {
        if (entryPoint.execution_model == spv::ExecutionModelFragment) {
            names.push_back(entryPoint.name);
        }
    }
    return names;
}

std::vector<vk::DescriptorSetLayoutBinding> bindingsOfSet(const ShaderInterface& shader, std::uint32_t set) {
    std::vector<vk::DescriptorSetLayoutBinding> bindings;
    for (const ShaderResource& resource : shader.resources) {
        // Two variables may name one binding, which the layout must list only once.
        const bool listed = !bindings.empty() && bindings.back().binding == resource.binding.binding;
        if (resource.set == set && !listed) {
            bindings.push_back(resource.binding);
        }
    }
    return bindings;
}

} // namespace steps
