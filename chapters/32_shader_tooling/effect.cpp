#include "32_shader_tooling/effect.hpp"

#include "12_descriptors/descriptors.hpp"
#include "14_graphics_pipeline/graphics_pipeline.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "16_push_constants/constants.hpp"
#include "19_textures/texture.hpp"
#include "32_shader_tooling/spirv_file.hpp"
#include "common/error.hpp"
#include "shaders/fullscreen.vert.h"

#include <algorithm>

namespace steps {
namespace {

constexpr auto fragment = vk::ShaderStageFlagBits::eFragment;

/// Every GPU lets a stage have this many.
constexpr std::size_t portableTextureCount = 16;

// [begin code]
EffectCode compileEffect(const ShaderSource& source) {
    const std::vector modules{compileFragmentShader(source, "picture"),
                              compileFragmentShader(source, "sketch")};
    // Both come from one file, so they declare the same things.
    const ShaderInterface shader = reflect(modules[0], fragment);
    requireSuitable(shader, source.name);
    requireSuitable(reflect(modules[1], fragment), source.name);
    return {.spirv = linkModules(modules), .shader = shader};
}
// [end code]

} // namespace

// [begin suitable]
void requireSuitable(const ShaderInterface& shader, const std::string& name) {
    const auto require = [&](bool condition, const std::string& rule) {
        if (!condition) {
            throw Error{name + ": " + rule};
        }
    };
    for (const ShaderResource& resource : shader.resources) {
        require(resource.isPlainTexture && resource.set == 0,
                resource.name + " is not a sampler2D in set 0, and this program has nothing else to bind.");
        // A driver may use memory for every binding number up to the largest.
        require(resource.binding.binding <= 65535, "use no binding number above 65535.");
    }
    require(shader.resources.size() <= portableTextureCount, "use no more than 16 textures.");
    require(shader.pushSize <= portablePushSize, "use no more than 128 bytes of push constants.");
    require(!shader.hasConflictingConstants, "give all entry points the same push constants.");
    require(shader.inputCount == 0, "the vertex shader passes nothing on. Use gl_FragCoord.");
    require(shader.givesOneColor, "give it one output: a vec4 at location 0.");
    require(!shader.needsFeatures,
            "it needs an optional feature or an extension, as doubles do. Do without that.");
    for (const auto& [member, constant] : shader.pushConstants) {
        require(member != "seconds" || constant.floats == 1, "make seconds a float.");
        require(member != "size" || constant.floats == 2, "make size a vec2.");
    }
}
// [end suitable]

// [begin fill]
void fillConstants(const ShaderInterface& shader, const Frame& frame, std::span<std::byte> bytes) {
    const auto fill = [&](const char* name, std::span<const std::byte> value) {
        if (const auto found = shader.pushConstants.find(name); found != shader.pushConstants.end()) {
            std::ranges::copy(value, bytes.subspan(found->second.offset).begin());
        }
    };
    std::ranges::fill(bytes, std::byte{0});
    fill("seconds", bytesOf(static_cast<float>(frame.seconds)));
    fill("size", bytesOf(glm::vec2{frame.extent.width, frame.extent.height}));
}
// [end fill]

// [begin create]
Effect::Effect(const Gpu& gpu, const EffectSetting& setting, const ShaderSource& source) {
    const EffectCode code = isSpirv(source) ? loadSpirv(source) : compileEffect(source);
    shader_ = code.shader;
    createLayout(gpu, setting);

    const auto createPipeline = [&](const std::string& entryPoint) {
        GraphicsPipelineBuilder builder;
        builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::fullscreenVert);
        builder.addShader(fragment, code.spirv, /*constants=*/nullptr, entryPoint.c_str());
        builder.addColorAttachment(setting.targetFormat);
        return builder.build(gpu, *layout_);
    };
    picture_ = createPipeline(code.picture);
    sketch_ = createPipeline(code.sketch);
}
// [end create]

// [begin layout]
void Effect::createLayout(const Gpu& gpu, const EffectSetting& setting) {
    std::vector<vk::DescriptorSetLayout> sets;
    if (const auto bindings = bindingsOfSet(shader_, 0); !bindings.empty()) {
        sets.push_back(allocator_.emplace(gpu, bindings).layout());
        set_ = allocator_->allocate();
        for (const vk::DescriptorSetLayoutBinding& binding : bindings) {
            writeTexture(gpu, set_, binding.binding, setting.texture, setting.sampler);
        }
    }
    std::vector<vk::PushConstantRange> ranges;
    if (shader_.pushSize > 0) {
        ranges.push_back(pushRange(fragment, 0, shader_.pushSize));
    }
    layout_ = createPipelineLayout(gpu, sets, ranges);
}
// [end layout]

void Effect::record(const Frame& frame, bool sketch) const {
    const vk::raii::CommandBuffer& commands = frame.commands;
    beginRendering(commands, frame.view, frame.extent, night);
    setViewportAndScissor(commands, frame.extent);
    commands.bindPipeline(vk::PipelineBindPoint::eGraphics, sketch ? *sketch_ : *picture_);
    if (set_) {
        commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, *layout_, 0, set_, {});
    }
    if (shader_.pushSize > 0) {
        std::array<std::byte, portablePushSize> room{};
        const std::span bytes = std::span{room}.first(shader_.pushSize);
        fillConstants(shader_, frame, bytes);
        push(commands, *layout_, pushRange(fragment, 0, shader_.pushSize), bytes);
    }
    commands.draw(3, 1, 0, 0);
    commands.endRendering();
}

} // namespace steps
