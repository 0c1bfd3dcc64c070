#include "deferred_lights/gallery.hpp"

#include "12_descriptors/descriptors.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "16_push_constants/constants.hpp"
#include "18_depth_stencil/depth.hpp"
#include "19_textures/texture.hpp"
#include "22_blending/blending.hpp"
#include "shaders/fullscreen.vert.h"
#include "shaders/gallery_compose.frag.h"
#include "shaders/gallery_glass.frag.h"
#include "shaders/gallery_lamp.frag.h"
#include "shaders/gallery_lamp.vert.h"
#include "shaders/gallery_surface.frag.h"

#include <array>
#include <map>

namespace steps {
namespace {

enum : std::uint32_t { screen, depth, highlight, diffuse, normal, albedo, total };
using Formats = std::array<vk::Format, total>;

struct Constants {
    glm::mat4 clipToWorld;
    float gloss;
    float shininess;
    float ambient;
    std::uint32_t lampCount;
};

/// Each frame in flight has its own images, so its fence is all that it needs to wait for the last use.
struct Slot {
    vk::DescriptorSet forLamps;
    vk::DescriptorSet forCompose;
    std::map<std::uint32_t, Attachment> images;
    std::map<VkImageView, vk::raii::Framebuffer> framebuffers;
};

constexpr std::array threeInputs{fragmentBinding(0, vk::DescriptorType::eInputAttachment),
                                 fragmentBinding(1, vk::DescriptorType::eInputAttachment),
                                 fragmentBinding(2, vk::DescriptorType::eInputAttachment)};

vk::raii::RenderPass makePass(const Gpu& gpu, const Formats& formats) {
    using enum vk::ImageLayout;
    std::vector<vk::AttachmentDescription2> attachments(total);
    for (std::uint32_t index = 0; index < total; ++index) {
        attachments[index] = {
            .format = formats[index],
            .loadOp = vk::AttachmentLoadOp::eClear,
            .storeOp = index == screen ? vk::AttachmentStoreOp::eStore : vk::AttachmentStoreOp::eDontCare,
            .stencilLoadOp = vk::AttachmentLoadOp::eDontCare,
            .stencilStoreOp = vk::AttachmentStoreOp::eDontCare,
            .initialLayout = index == screen ? eColorAttachmentOptimal : eUndefined,
            .finalLayout = index == screen ? eColorAttachmentOptimal : eReadOnlyOptimal,
        };
    }
    attachments[depth].finalLayout = eAttachmentOptimal;

    const auto refer = [&](std::vector<std::uint32_t> indices, vk::ImageLayout layout) {
        std::vector<vk::AttachmentReference2> references(indices.size());
        for (std::size_t at = 0; at < indices.size(); ++at) {
            references[at] = {
                .attachment = indices[at], .layout = layout, .aspectMask = aspectsOf(formats[indices[at]])};
        }
        return references;
    };
    const auto surfaces = refer({normal, albedo}, eAttachmentOptimal);
    const auto tested = refer({depth}, eAttachmentOptimal);
    const auto shapes = refer({depth, normal}, eReadOnlyOptimal);
    const auto sums = refer({highlight, diffuse}, eAttachmentOptimal);
    const auto parts = refer({highlight, diffuse, albedo}, eReadOnlyOptimal);
    const auto shown = refer({screen}, eColorAttachmentOptimal);
    const std::array<std::uint32_t, 1> pastLamps{albedo};
    const std::array<std::uint32_t, 2> pastCompose{normal, depth};
    std::array<vk::SubpassDescription2, 4> subpasses{};
    subpasses[0].setColorAttachments(surfaces).setPDepthStencilAttachment(tested.data());
    subpasses[1].setInputAttachments(shapes).setColorAttachments(sums).setPreserveAttachments(pastLamps);
    subpasses[2].setInputAttachments(parts).setColorAttachments(shown).setPreserveAttachments(pastCompose);
    subpasses[3].setColorAttachments(shown).setPDepthStencilAttachment(tested.data());

    // Whatever a subpass does to a pixel comes after whatever any earlier one did to it.
    using Stage = vk::PipelineStageFlagBits2;
    using Access = vk::AccessFlagBits2;
    const auto stages = Stage::eEarlyFragmentTests | Stage::eFragmentShader | Stage::eLateFragmentTests |
                        Stage::eColorAttachmentOutput;
    const auto writes = Access::eColorAttachmentWrite | Access::eDepthStencilAttachmentWrite;
    const vk::MemoryBarrier2 inTurn{
        .srcStageMask = stages,
        .srcAccessMask = writes,
        .dstStageMask = stages,
        .dstAccessMask = writes | Access::eInputAttachmentRead | Access::eColorAttachmentRead |
                         Access::eDepthStencilAttachmentRead,
    };
    std::vector<vk::SubpassDependency2> dependencies;
    for (std::uint32_t later = 1; later < 4; ++later) {
        for (std::uint32_t earlier = 0; earlier < later; ++earlier) {
            dependencies.push_back({.pNext = &inTurn,
                                    .srcSubpass = earlier,
                                    .dstSubpass = later,
                                    .dependencyFlags = vk::DependencyFlagBits::eByRegion});
        }
    }
    vk::RenderPassCreateInfo2 info;
    info.setAttachments(attachments).setSubpasses(subpasses).setDependencies(dependencies);
    return gpu.device.createRenderPass2(info);
}

void remake(const Gpu& gpu, Slot& slot, const Formats& formats, vk::Extent2D extent) {
    using enum vk::ImageUsageFlagBits;
    slot.framebuffers.clear();
    slot.images.clear();
    for (std::uint32_t index = depth; index < total; ++index) {
        const auto usage = (index == depth ? eDepthStencilAttachment : eColorAttachment) | eInputAttachment |
                           eTransientAttachment;
        slot.images.emplace(
            index, createAttachment(gpu, {.format = formats[index], .extent = extent, .usage = usage}));
    }
    const auto point = [&](vk::DescriptorSet set, std::uint32_t binding, std::uint32_t index) {
        const vk::DescriptorImageInfo info{
            {}, *slot.images.at(index).view, vk::ImageLayout::eReadOnlyOptimal};
        vk::WriteDescriptorSet write{.dstSet = set, .dstBinding = binding};
        write.setDescriptorType(vk::DescriptorType::eInputAttachment).setImageInfo(info);
        gpu.device.updateDescriptorSets(write, {});
    };
    point(slot.forLamps, 0, depth);
    point(slot.forLamps, 1, normal);
    point(slot.forCompose, 0, highlight);
    point(slot.forCompose, 1, diffuse);
    point(slot.forCompose, 2, albedo);
}

vk::Framebuffer framebufferOf(const Gpu& gpu, vk::RenderPass pass, Slot& slot, const Frame& frame) {
    auto& framebuffer = slot.framebuffers.try_emplace(VkImageView{frame.view}, nullptr).first->second;
    if (!*framebuffer) {
        std::array<vk::ImageView, total> views{frame.view};
        for (const auto& [index, image] : slot.images) {
            views[index] = *image.view;
        }
        vk::FramebufferCreateInfo info{
            .renderPass = pass, .width = frame.extent.width, .height = frame.extent.height, .layers = 1};
        framebuffer = gpu.device.createFramebuffer(info.setAttachments(views));
    }
    return *framebuffer;
}

} // namespace

void showGallery(const Gpu& gpu, FrameLoop& loop, const Gallery& gallery,
                 const std::function<OrbitCamera()>& readCamera) {
    constexpr vk::Format halves = vk::Format::eR16G16B16A16Sfloat;
    const Formats formats{loop.format(), chooseDepthFormat(gpu), halves, halves, halves, halves};
    const vk::raii::RenderPass pass = makePass(gpu, formats);
    const Mesh cube = uploadCube(gpu);
    const UniformRanges lamps{gpu, lampLimit * sizeof(Lamp), 1, loop.framesInFlight()};
    SetAllocator inputs{gpu, threeInputs};
    const std::array ranges{pushRange(vk::ShaderStageFlagBits::eFragment, 0, sizeof(Constants))};
    SolidRenderer solids{gpu,
                         loop.framesInFlight(),
                         static_cast<std::uint32_t>(gallery.blocks.size() + gallery.panes.size()),
                         {lamps.layout(), inputs.layout()},
                         ranges};

    std::array<GraphicsPipelineBuilder, 4> builders;
    builders[0] = solidPipeline(shaders::gallerySurfaceFrag, halves).addColorAttachment(halves);
    builders[0].depthStencil = nearestWins;
    builders[1].addShader(vk::ShaderStageFlagBits::eVertex, shaders::galleryLampVert);
    builders[1].addShader(vk::ShaderStageFlagBits::eFragment, shaders::galleryLampFrag);
    builders[1].addColorAttachment(halves).addColorAttachment(halves);
    builders[2].addShader(vk::ShaderStageFlagBits::eVertex, shaders::fullscreenVert);
    builders[2].addShader(vk::ShaderStageFlagBits::eFragment, shaders::galleryComposeFrag);
    builders[2].addColorAttachment(loop.format());
    builders[3] = solidPipeline(shaders::galleryGlassFrag, loop.format(), blendOver);
    builders[3].depthStencil = hidesNothing;
    std::vector<vk::raii::Pipeline> pipelines;
    for (GraphicsPipelineBuilder& builder : builders) {
        builder.renderPass = *pass;
        builder.subpass = static_cast<std::uint32_t>(pipelines.size());
        pipelines.push_back(builder.build(gpu, solids.layout()));
    }

    std::vector<Slot> slots(loop.framesInFlight());
    for (Slot& slot : slots) {
        slot.forLamps = inputs.allocate();
        slot.forCompose = inputs.allocate();
    }
    const auto resize = [&](vk::Extent2D extent) {
        for (Slot& slot : slots) {
            remake(gpu, slot, formats, extent);
        }
    };
    const auto draw = [&](const Frame& frame) {
        const vk::raii::CommandBuffer& commands = frame.commands;
        Slot& slot = slots[frame.slot];
        const OrbitCamera camera = readCamera();
        const std::vector<Lamp> now = gallery.lampsAt(frame.seconds);
        lamps.bind(commands, solids.layout(), 2, lamps.write(frame.slot, 0, std::as_bytes(std::span{now})));
        solids.setView(frame, camera);
        setViewportAndScissor(commands, frame.extent);
        Constants constants{.clipToWorld =
                                glm::inverse(camera.viewToClip(frame.extent) * camera.worldToView()),
                            .ambient = ambientLight,
                            .lampCount = static_cast<std::uint32_t>(now.size())};
        const auto drawBlock = [&](const Block& block) {
            constants.gloss = block.gloss;
            constants.shininess = block.shininess;
            push(commands, solids.layout(), ranges[0], bytesOf(constants));
            solids.draw(frame, cube, {block.cubeToWorld(), {block.color, block.opacity}});
        };
        const auto enter = [&](std::size_t subpass) {
            commands.nextSubpass2({.contents = vk::SubpassContents::eInline}, {});
            commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipelines[subpass]);
        };

        std::array<vk::ClearValue, total> clears{};
        clears[depth].setDepthStencil({.depth = 1});
        clears[albedo].color.setFloat32({backdrop.red, backdrop.green, backdrop.blue, 0});
        vk::RenderPassBeginInfo begin{.renderPass = *pass,
                                      .framebuffer = framebufferOf(gpu, *pass, slot, frame),
                                      .renderArea = {.extent = frame.extent}};
        commands.beginRenderPass2(begin.setClearValues(clears), {.contents = vk::SubpassContents::eInline});
        commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipelines[0]);
        for (const Block& block : gallery.blocks) {
            drawBlock(block);
        }
        enter(1);
        solids.bindSet(frame, 3, slot.forLamps);
        commands.draw(3, 1, 0, 0);
        enter(2);
        solids.bindSet(frame, 3, slot.forCompose);
        commands.draw(3, 1, 0, 0);
        enter(3);
        std::multimap<float, const Block*> farthestFirst;
        for (const Block& pane : gallery.panes) {
            farthestFirst.emplace(-glm::distance(pane.center, camera.eye()), &pane);
        }
        for (const auto& [key, pane] : farthestFirst) {
            drawBlock(*pane);
        }
        commands.endRenderPass2({});
    };
    loop.run({.resize = resize, .draw = draw});
}

} // namespace steps
