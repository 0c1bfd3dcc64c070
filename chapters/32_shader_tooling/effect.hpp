#pragma once

#include "09_frame_loop/frame_loop.hpp"
#include "12_descriptors/set_allocator.hpp"
#include "32_shader_tooling/compiler.hpp"
#include "32_shader_tooling/reflection.hpp"

namespace steps {

/// The format that an effect draws to, and the texture that is bound to each of its samplers. The view and
/// the sampler have to outlive the effect.
struct EffectSetting {
    vk::Format targetFormat = vk::Format::eUndefined;
    vk::ImageView texture;
    vk::Sampler sampler;
};

/// Throws an Error, with `name` in it, where a shader asks for something that an Effect cannot give it.
void requireSuitable(const ShaderInterface& shader, const std::string& name);

/// The shader's push constants, with `seconds` and `size` where it has them, and zeros elsewhere.
void fillConstants(const ShaderInterface& shader, const Frame& frame, std::span<std::byte> bytes);

/// A fragment shader over the whole frame, with a layout to fit. Any thread may make one.
class Effect {
public:
    /// The source is GLSL with the functions picture() and sketch(), or the bytes of a SPIR-V module.
    /// Whatever is wrong with it is thrown as an Error.
    Effect(const Gpu& gpu, const EffectSetting& setting, const ShaderSource& source);

    [[nodiscard]] const ShaderInterface& shader() const { return shader_; }

    /// Uses the frame's image as a colorTarget.
    void record(const Frame& frame, bool sketch) const;

private:
    void createLayout(const Gpu& gpu, const EffectSetting& setting);

    ShaderInterface shader_;
    /// A shader with no textures has no set.
    std::optional<SetAllocator> allocator_;
    vk::DescriptorSet set_;
    vk::raii::PipelineLayout layout_{nullptr};
    vk::raii::Pipeline picture_{nullptr};
    vk::raii::Pipeline sketch_{nullptr};
};

} // namespace steps
