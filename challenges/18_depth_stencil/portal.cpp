#include "challenge/portal.hpp"

#include "shaders/lit.frag.h"
#include "shaders/unlit.frag.h"

namespace steps {

Portal::Portal(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight, std::uint32_t mostBoxes)
    : gpu_{gpu}, depthFormat_{chooseDepthFormat(gpu, Stencil::with)}, cube_{uploadCube(gpu)},
      square_{uploadSquare(gpu)}, renderer_{gpu, framesInFlight, 2 * mostBoxes + 4},
      pipelines_{createPipelines(targetFormat)} {}

void Portal::resize(vk::Extent2D extent) {
    depth_.emplace(createDepthBuffer(gpu_, depthFormat_, extent));
}

void Portal::record(const Frame& frame, const OrbitCamera& camera, const Worlds& worlds) {
    beginRendering(frame, night, depth_.value());
    renderer_.setView(frame, camera);
    drawWorlds(frame, worlds);
    frame.commands.endRendering();
}

std::vector<vk::raii::Pipeline> Portal::createPipelines(vk::Format targetFormat) const {
    std::vector<vk::raii::Pipeline> pipelines;
    const auto add = [&](GraphicsPipelineBuilder builder,
                         const vk::PipelineDepthStencilStateCreateInfo& tests) {
        builder.depthFormat = depthFormat_;
        builder.stencilFormat = depthFormat_;
        builder.depthStencil = tests;
        pipelines.push_back(builder.build(gpu_, renderer_.layout()));
    };
    // 0: the sky marks the portal's pixels. It leaves no depth, which would hide the far world.
    const vk::StencilOpState mark{.passOp = vk::StencilOp::eReplace,
                                  .compareOp = vk::CompareOp::eAlways,
                                  .writeMask = 0xFF,
                                  .reference = 1};
    add(solidPipeline(shaders::unlitFrag, targetFormat), {.stencilTestEnable = VK_TRUE, .front = mark});

    // 1: the far world, only on those pixels.
    vk::PipelineDepthStencilStateCreateInfo insideMark = nearestWins;
    insideMark.stencilTestEnable = VK_TRUE;
    insideMark.front = {.compareOp = vk::CompareOp::eEqual, .compareMask = 0xFF, .reference = 1};
    add(solidPipeline(shaders::litFrag, targetFormat), insideMark);

    // 2: the portal again, with an empty color mask. Its depth replaces the far world's, so that the near
    // world meets it as a wall.
    add(solidPipeline(shaders::unlitFrag, targetFormat, {.colorWriteMask = {}}), nearestWins);

    // 3: the near world.
    add(solidPipeline(shaders::litFrag, targetFormat), nearestWins);
    return pipelines;
}

void Portal::drawWorlds(const Frame& frame, const Worlds& worlds) {
    const auto drawAll = [&](std::size_t step, const Mesh& mesh, std::span<const ObjectBlock> objects) {
        frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipelines_[step]);
        for (const ObjectBlock& object : objects) {
            renderer_.draw(frame, mesh, object);
        }
    };
    drawAll(0, square_, {&worlds.portal, 1});
    drawAll(1, cube_, worlds.farBoxes);
    drawAll(2, square_, {&worlds.portal, 1});
    drawAll(3, cube_, worlds.nearBoxes);
}

} // namespace steps
