#include "23_multisampling/wheel.hpp"

#include "shaders/stripes.frag.h"
#include "shaders/stripes_by_sample.frag.h"
#include "shaders/unlit.frag.h"

#include <cmath>

namespace steps {
namespace {

glm::mat4 turnedBy(double turns) {
    const auto angle = static_cast<float>(glm::two_pi<double>() * std::fmod(turns, 1));
    return glm::rotate(glm::mat4{1}, angle, glm::vec3{0, 0, 1});
}

} // namespace

Wheel::Wheel(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight, std::uint32_t wantedSamples)
    : target_{gpu, targetFormat, wantedSamples}, square_{uploadSquare(gpu)}, cube_{uploadCube(gpu)},
      renderer_{gpu, framesInFlight, spokeCount + 1} {
    const auto builderFor = [&](std::span<const std::uint32_t> fragmentShader) {
        GraphicsPipelineBuilder builder = solidPipeline(fragmentShader, targetFormat);
        builder.depthStencil = nearestWins;
        target_.fit(builder);
        return builder;
    };
    GraphicsPipelineBuilder twoSided = builderFor(shaders::unlitFrag);
    twoSided.rasterization.cullMode = vk::CullModeFlagBits::eNone;
    spokes_ = twoSided.build(gpu, renderer_.layout());
    stripes_ = builderFor(shaders::stripesFrag).build(gpu, renderer_.layout());

    // [begin sample-shading]
    if (gpu.enabledFeatures.sampleRateShading == VK_TRUE) {
        GraphicsPipelineBuilder builder = builderFor(shaders::stripesBySampleFrag);
        builder.multisample.sampleShadingEnable = VK_TRUE;
        builder.multisample.minSampleShading = 1; // The share of the samples that get a run of their own.
        stripesBySample_ = builder.build(gpu, renderer_.layout());
    }
    // [end sample-shading]
}

// [begin record]
void Wheel::record(const Frame& frame, const OrbitCamera& camera, vk::Rect2D area, bool sampleShading) {
    const double turns = 0.03 + frame.seconds / 200;
    target_.begin(frame, night, area);
    renderer_.setView(frame, camera);

    frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *spokes_);
    for (std::uint32_t spoke = 0; spoke < spokeCount; ++spoke) {
        const double share = spoke / double{spokeCount};
        const glm::mat4 placed = turnedBy(turns + share) * placeAt({1.2f, 0, 0}, {1.6f, 0.045f, 1});
        renderer_.draw(frame, square_, {placed, toVec4(rainbow(2 * share))});
    }

    const bool bySample = sampleShading && *stripesBySample_;
    frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, bySample ? *stripesBySample_ : *stripes_);
    renderer_.draw(frame, cube_, {turnedBy(turns) * placeAt({0, 0, 0}, {1.2f, 1.2f, 0.2f})});
    frame.commands.endRendering();
}
// [end record]

} // namespace steps
