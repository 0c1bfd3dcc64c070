// Asks a compiled shader what it needs.
#pragma once

#include "common/vulkan.hpp"

#include <map>
#include <span>
#include <string>
#include <vector>

namespace steps {

// [begin interface]
struct ShaderResource {
    std::string name;
    std::uint32_t set = 0;
    vk::DescriptorSetLayoutBinding binding;
    /// Whether it is one sampler2D, and not a cube, an array or the like.
    bool isPlainTexture = false;
};

struct ShaderConstant {
    std::uint32_t offset = 0;
    /// 1 for a float and 2 for a vec2. It is 0 for what is neither a float nor a vector of them.
    std::uint32_t floats = 0;

    bool operator==(const ShaderConstant&) const = default;
};

struct ShaderInterface {
    /// In the order of their sets and bindings.
    std::vector<ShaderResource> resources;
    std::map<std::string, ShaderConstant> pushConstants;
    std::uint32_t pushSize = 0;
    /// The number of inputs that have a location. Built-in inputs are not counted.
    std::size_t inputCount = 0;
    bool givesOneColor = false;
    /// Whether the shader needs an optional feature or an extension, such as doubles.
    bool needsFeatures = false;
    /// Whether it has several push constant blocks that differ. GLSL allows only one.
    bool hasConflictingConstants = false;
};
// [end interface]

/// Reflects a module that has one entry point, of this stage. Of a module that has several, it reflects the
/// fragment shader that `entryPoint` names.
ShaderInterface reflect(std::span<const std::uint32_t> spirv, vk::ShaderStageFlagBits stage,
                        const std::string& entryPoint = {});

/// The names of a module's fragment shaders.
std::vector<std::string> fragmentEntryPoints(std::span<const std::uint32_t> spirv);

/// The bindings of one set, in the form that createSetLayout() takes.
std::vector<vk::DescriptorSetLayoutBinding> bindingsOfSet(const ShaderInterface& shader, std::uint32_t set);

} // namespace steps
