#include "27_storage_buffers/spark_renderer.hpp"

#include "12_descriptors/descriptors.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "16_push_constants/constants.hpp"
#include "22_blending/blending.hpp"
#include "shaders/spark.frag.h"
#include "shaders/spark.vert.h"
#include "shaders/spark_pick.frag.h"

#include <array>

namespace steps {
namespace {

struct SparkView {
    glm::mat4 worldToClip;
    glm::vec2 frameSize;
    glm::uvec2 pickedPixel;
};
static_assert(offsetof(SparkView, frameSize) == 64 && offsetof(SparkView, pickedPixel) == 72);

constexpr std::array paletteBindings{
    bindingFor(vk::ShaderStageFlagBits::eVertex, 0, vk::DescriptorType::eUniformTexelBuffer)};

// [begin palette]
constexpr vk::Format paletteFormat = vk::Format::eR8G8B8A8Unorm;

Buffer uploadPalette(const Gpu& gpu) {
    const std::vector<glm::u8vec4> palette = makePalette();
    return uploadBuffer(gpu, std::as_bytes(std::span{palette}), vk::BufferUsageFlagBits::eUniformTexelBuffer,
                        {.stages = vk::PipelineStageFlagBits2::eVertexShader,
                         .access = vk::AccessFlagBits2::eShaderSampledRead});
}
// [end palette]

// [begin pipeline]
GraphicsPipelineBuilder streakBuilder(vk::Format targetFormat, bool picks) {
    // The list's order differs from run to run. That would show in a rounded sum, but not in a maximum.
    vk::PipelineColorBlendAttachmentState blending = blendAdd;
    blending.colorBlendOp = vk::BlendOp::eMax;

    GraphicsPipelineBuilder builder;
    builder.inputAssembly.topology = vk::PrimitiveTopology::eTriangleStrip;
    builder.inputAssembly.primitiveRestartEnable = VK_TRUE; // A Mac cannot switch it off.
    builder.rasterization.cullMode = vk::CullModeFlagBits::eNone;
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::sparkVert);
    builder.addShader(vk::ShaderStageFlagBits::eFragment,
                      picks ? shaders::sparkPickFrag : shaders::sparkFrag);
    builder.addColorAttachment(targetFormat, blending);
    return builder;
}
// [end pipeline]

} // namespace

SparkRenderer::SparkRenderer(const Gpu& gpu, vk::Format targetFormat, const SparkMotion& motion,
                             const Picker* picker)
    : motion_{motion}, picker_{picker}, palette_{uploadPalette(gpu)},
      paletteView_{createBufferView(gpu, palette_, paletteFormat)}, sets_{gpu, paletteBindings},
      paletteSet_{sets_.allocate()},
      viewRange_{pushRange(vk::ShaderStageFlagBits::eVertex | vk::ShaderStageFlagBits::eFragment, 0,
                           sizeof(SparkView))} {
    writeTexelBuffer(gpu, paletteSet_, 0, vk::DescriptorType::eUniformTexelBuffer, *paletteView_);

    std::vector setLayouts{motion.setLayout(), sets_.layout()};
    if (picker != nullptr) {
        setLayouts.push_back(picker->setLayout());
    }
    layout_ = createPipelineLayout(gpu, setLayouts, std::array{viewRange_});
    pipeline_ = streakBuilder(targetFormat, /*picks=*/picker != nullptr).build(gpu, *layout_);
}

// [begin record]
void SparkRenderer::record(const Frame& frame, const OrbitCamera& camera) const {
    if (picker_ != nullptr) {
        picker_->recordReset(frame.commands);
    }
    beginRendering(frame.commands, frame.view, frame.extent, night);
    bind(frame, camera);
    frame.commands.drawIndirect(motion_.list(), /*offset=*/0, /*drawCount=*/1,
                                /*stride=*/sizeof(vk::DrawIndirectCommand));
    frame.commands.endRendering();
}
// [end record]

void SparkRenderer::bind(const Frame& frame, const OrbitCamera& camera) const {
    constexpr auto graphics = vk::PipelineBindPoint::eGraphics;
    SparkView view{.worldToClip = camera.viewToClip(frame.extent) * camera.worldToView(),
                   .frameSize = {frame.extent.width, frame.extent.height},
                   .pickedPixel = {0, 0}};
    frame.commands.bindPipeline(graphics, *pipeline_);
    frame.commands.bindDescriptorSets(graphics, *layout_, 0, std::array{motion_.set(), paletteSet_}, {});
    if (picker_ != nullptr) {
        frame.commands.bindDescriptorSets(graphics, *layout_, 2, picker_->set(), {});
        view.pickedPixel = picker_->pixel();
    }
    push(frame.commands, *layout_, viewRange_, bytesOf(view));
    setViewportAndScissor(frame.commands, frame.extent);
}

} // namespace steps
