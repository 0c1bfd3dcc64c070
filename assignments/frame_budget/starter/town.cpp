#include "frame_budget/town.hpp"

#include "14_graphics_pipeline/rendering.hpp"
#include "17_uniform_buffers/blocks.hpp"
#include "17_uniform_buffers/solids.hpp"
#include "18_depth_stencil/depth.hpp"
#include "20_mipmaps/transition.hpp"
#include "22_blending/blending.hpp"
#include "shaders/lit.frag.h"
#include "shaders/town.frag.h"
#include "shaders/town.vert.h"

namespace steps {
namespace {

void clearFrame(const Frame& frame) {
    beginRendering(frame.commands, frame.view, frame.extent, night);
    frame.commands.endRendering();
    recordBarrier(frame.commands, transition(frame.image, wholeColorImage, colorTarget, blendTarget));
}

void beginHouses(const Frame& frame, const Attachment& depth) {
    vk::RenderingAttachmentInfo color = colorAttachment(frame.view, night);
    color.loadOp = vk::AttachmentLoadOp::eLoad;
    vk::RenderingAttachmentInfo depthPart = depthAttachment(*depth.view);
    depthPart.storeOp = vk::AttachmentStoreOp::eStore;
    recordDepthBarrier(frame.commands, depth.image);
    frame.commands.beginRendering({.renderArea = {.extent = frame.extent},
                                   .layerCount = 1,
                                   .colorAttachmentCount = 1,
                                   .pColorAttachments = &color,
                                   .pDepthAttachment = &depthPart});
}

} // namespace

void showTown(const Gpu& gpu, FrameLoop& loop, const Town& town,
              const std::function<OrbitCamera()>& readCamera) {
    SolidRenderer renderer{gpu, loop.framesInFlight(), static_cast<std::uint32_t>(town.houses.size())};
    std::optional<Attachment> depth;
    std::optional<Mesh> cube;
    vk::raii::Pipeline pipeline{nullptr};

    loop.run({.draw = [&](const Frame& frame) {
        gpu.device.waitIdle();
        depth.emplace(createDepthBuffer(gpu, chooseDepthFormat(gpu), frame.extent));
        cube.emplace(uploadCube(gpu));
        GraphicsPipelineBuilder builder = solidPipeline(shaders::litFrag, loop.format());
        builder.depthStencil = nearestWins;
        builder.depthFormat = depth->image.format;
        pipeline = builder.build(gpu, renderer.layout());

        clearFrame(frame);
        beginHouses(frame, *depth);
        renderer.setView(frame, town.circling(readCamera(), frame.seconds));
        for (const House& house : town.houses) {
            frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline);
            setViewportAndScissor(frame.commands, frame.extent);
            renderer.draw(frame, *cube,
                          {.objectToWorld = placeAt(house.center, house.size), .color = {house.color, 1}});
        }
        frame.commands.endRendering();
    }});
}

} // namespace steps
