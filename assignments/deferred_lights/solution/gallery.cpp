#include "deferred_lights/gallery.hpp"

#include "07_commands/clear.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "16_push_constants/constants.hpp"
#include "18_depth_stencil/depth.hpp"
#include "19_textures/texture.hpp"
#include "22_blending/blending.hpp"
#include "shaders/fullscreen.vert.h"      // shaders::fullscreenVert
#include "shaders/gallery_compose.frag.h" // shaders::galleryComposeFrag
#include "shaders/gallery_glass.frag.h"   // shaders::galleryGlassFrag
#include "shaders/gallery_lamp.frag.h"    // shaders::galleryLampFrag
#include "shaders/gallery_lamp.vert.h"    // shaders::galleryLampVert
#include "shaders/gallery_surface.frag.h" // shaders::gallerySurfaceFrag

#include <algorithm>
#include <array>
#include <map>

namespace steps {
namespace {

// [begin pass]
enum AttachmentNumber : std::uint32_t { albedo, normal, depth, diffuse, highlight, target, attachmentCount };
enum SubpassNumber : std::uint32_t { surfaceSubpass, lampSubpass, composeSubpass, glassSubpass };
using Formats = std::array<vk::Format, attachmentCount>;

/// The one for depth serves the glass's test as well, so it has to change only once.
vk::ImageLayout layoutForReading(std::uint32_t number) {
    return number == depth ? vk::ImageLayout::eDepthStencilReadOnlyOptimal
                           : vk::ImageLayout::eShaderReadOnlyOptimal;
}

std::array<vk::AttachmentDescription, attachmentCount> describeAttachments(const Formats& formats) {
    std::array<vk::AttachmentDescription, attachmentCount> attachments;
    for (std::uint32_t number = 0; number < attachmentCount; ++number) {
        attachments[number] = {
            .format = formats[number],
            .loadOp = vk::AttachmentLoadOp::eClear,
            .storeOp = vk::AttachmentStoreOp::eDontCare,
            .stencilLoadOp = vk::AttachmentLoadOp::eDontCare,
            .stencilStoreOp = vk::AttachmentStoreOp::eDontCare,
            .initialLayout = vk::ImageLayout::eUndefined,
            .finalLayout = layoutForReading(number),
        };
    }
    // The lamps leave out the background, and composing writes every pixel.
    attachments[normal].loadOp = vk::AttachmentLoadOp::eDontCare;
    attachments[target].loadOp = vk::AttachmentLoadOp::eDontCare;
    attachments[target].storeOp = vk::AttachmentStoreOp::eStore;
    attachments[target].initialLayout = colorTarget.layout;
    attachments[target].finalLayout = colorTarget.layout;
    return attachments;
}

std::vector<vk::SubpassDependency> describeDependencies() {
    using Stage = vk::PipelineStageFlagBits;
    using Access = vk::AccessFlagBits;
    struct Use {
        vk::PipelineStageFlags stages;
        vk::AccessFlags access;

        Use operator|(const Use& other) const { return {stages | other.stages, access | other.access}; }
    };
    // Loading and storing count as writes, even where they do not care.
    constexpr auto tests = Stage::eEarlyFragmentTests | Stage::eLateFragmentTests;
    constexpr Use colorWrite{Stage::eColorAttachmentOutput, Access::eColorAttachmentWrite};
    constexpr Use colorRead{Stage::eColorAttachmentOutput, Access::eColorAttachmentRead};
    constexpr Use depthWrite{tests, Access::eDepthStencilAttachmentWrite};
    constexpr Use depthRead{tests, Access::eDepthStencilAttachmentRead};
    constexpr Use inputRead{Stage::eFragmentShader, Access::eInputAttachmentRead};
    // A read leaves nothing to make visible. It only has to end.
    constexpr Use inputDone{Stage::eFragmentShader, {}};

    const auto order = [](std::uint32_t earlier, Use before, std::uint32_t later, Use after) {
        return vk::SubpassDependency{
            .srcSubpass = earlier,
            .dstSubpass = later,
            .srcStageMask = before.stages,
            .dstStageMask = after.stages,
            .srcAccessMask = before.access,
            .dstAccessMask = after.access,
            .dependencyFlags =
                earlier == VK_SUBPASS_EXTERNAL ? vk::DependencyFlags{} : vk::DependencyFlagBits::eByRegion,
        };
    };
    return {
        // All frames share the images. None may be cleared until the last frame has finished with it.
        order(VK_SUBPASS_EXTERNAL, colorWrite | depthWrite | inputDone, surfaceSubpass,
              colorWrite | depthWrite | depthRead),
        order(VK_SUBPASS_EXTERNAL, colorWrite | inputDone, lampSubpass, colorWrite | colorRead),
        // Normal and depth must not be read, nor normal dropped, until they are drawn.
        order(surfaceSubpass, colorWrite | depthWrite, lampSubpass, inputRead | colorWrite),
        // Nor must albedo, or the two sums.
        order(surfaceSubpass, colorWrite, composeSubpass, inputRead | colorWrite),
        order(lampSubpass, colorWrite, composeSubpass, inputRead | colorWrite),
        // Depth must not be tested until it is drawn, which the lamps waited for, or dropped while they read.
        order(lampSubpass, inputDone, glassSubpass, depthRead | depthWrite),
        // Glass must not blend with a pixel until that is composed.
        order(composeSubpass, colorWrite, glassSubpass, colorRead | colorWrite),
    };
}

vk::raii::RenderPass createPass(const Gpu& gpu, const Formats& formats) {
    const auto drawn = [](AttachmentNumber number) {
        return vk::AttachmentReference{.attachment = number, .layout = colorTarget.layout};
    };
    const auto read = [](AttachmentNumber number) {
        return vk::AttachmentReference{.attachment = number, .layout = layoutForReading(number)};
    };
    const std::array surfaceOutputs{drawn(albedo), drawn(normal)};
    const vk::AttachmentReference surfaceDepth{.attachment = depth,
                                               .layout = vk::ImageLayout::eDepthStencilAttachmentOptimal};
    const std::array lampInputs{read(normal), read(depth)};
    const std::array lampOutputs{drawn(diffuse), drawn(highlight)};
    const std::array composeInputs{read(albedo), read(diffuse), read(highlight)};
    const vk::AttachmentReference frame = drawn(target);
    const vk::AttachmentReference glassDepth = read(depth);
    const std::uint32_t outlastsLamps = albedo;
    const std::uint32_t outlastsCompose = depth;

    std::array<vk::SubpassDescription, 4> subpasses{};
    subpasses[surfaceSubpass].setColorAttachments(surfaceOutputs).setPDepthStencilAttachment(&surfaceDepth);
    subpasses[lampSubpass].setInputAttachments(lampInputs).setColorAttachments(lampOutputs);
    subpasses[lampSubpass].setPreserveAttachments(outlastsLamps);
    subpasses[composeSubpass].setInputAttachments(composeInputs).setColorAttachments(frame);
    subpasses[composeSubpass].setPreserveAttachments(outlastsCompose);
    subpasses[glassSubpass].setColorAttachments(frame).setPDepthStencilAttachment(&glassDepth);

    const std::array attachments = describeAttachments(formats);
    const std::vector dependencies = describeDependencies();
    vk::RenderPassCreateInfo info;
    info.setAttachments(attachments).setSubpasses(subpasses).setDependencies(dependencies);
    return gpu.device.createRenderPass(info);
}
// [end pass]

// [begin helpers]
/// Two sets have this layout. One set for all five would be more than some GPUs allow.
constexpr std::array inputBindings{
    fragmentBinding(0, vk::DescriptorType::eInputAttachment),
    fragmentBinding(1, vk::DescriptorType::eInputAttachment),
    fragmentBinding(2, vk::DescriptorType::eInputAttachment),
};

struct Lighting {
    glm::mat4 clipToWorld;
    glm::vec2 frameSize;
    float ambient = ambientLight;
    std::uint32_t lampCount = 0;
    std::array<Lamp, lampLimit> lamps;
};
static_assert(sizeof(Lamp) == 32 && offsetof(Lighting, lamps) == 80);

Lighting describeLighting(const Gallery& gallery, const OrbitCamera& camera, const Frame& frame) {
    Lighting lighting{.clipToWorld = glm::inverse(describeView(camera, frame.extent).worldToClip),
                      .frameSize = {frame.extent.width, frame.extent.height},
                      .lampCount = static_cast<std::uint32_t>(gallery.lamps.size())};
    std::ranges::copy(gallery.lampsAt(frame.seconds), lighting.lamps.begin());
    return lighting;
}

/// All that a new swapchain makes stale.
class Targets {
public:
    Targets(const Gpu& gpu, const Formats& formats, vk::Extent2D extent) : gpu_{gpu} {
        using enum vk::ImageUsageFlagBits;
        constexpr MemoryNeeds lazy{.required = vk::MemoryPropertyFlagBits::eDeviceLocal,
                                   .preferred = vk::MemoryPropertyFlagBits::eLazilyAllocated};
        images_.reserve(target);
        for (std::uint32_t number = 0; number < target; ++number) {
            const auto drawing = number == depth ? eDepthStencilAttachment : eColorAttachment;
            images_.push_back(
                createAttachment(gpu, {.format = formats[number],
                                       .extent = extent,
                                       .usage = drawing | eInputAttachment | eTransientAttachment,
                                       .optimalMemory = lazy}));
        }
    }

    /// To bindings 0, 1 and so on.
    void writeInputs(vk::DescriptorSet set, std::initializer_list<AttachmentNumber> numbers) const {
        vk::WriteDescriptorSet write{.dstSet = set, .descriptorType = vk::DescriptorType::eInputAttachment};
        for (const AttachmentNumber number : numbers) {
            const vk::DescriptorImageInfo image{.imageView = *images_[number].view,
                                                .imageLayout = layoutForReading(number)};
            gpu_.device.updateDescriptorSets(write.setImageInfo(image), {});
            ++write.dstBinding;
        }
    }

    vk::Framebuffer framebufferFor(vk::RenderPass pass, const Frame& frame) {
        const auto key = static_cast<VkImageView>(frame.view);
        if (!framebuffers_.contains(key)) {
            const std::array views{*images_[albedo].view,  *images_[normal].view,    *images_[depth].view,
                                   *images_[diffuse].view, *images_[highlight].view, frame.view};
            vk::FramebufferCreateInfo info{
                .renderPass = pass, .width = frame.extent.width, .height = frame.extent.height, .layers = 1};
            framebuffers_.emplace(key, gpu_.device.createFramebuffer(info.setAttachments(views)));
        }
        return *framebuffers_.at(key);
    }

private:
    const Gpu& gpu_;
    std::vector<Attachment> images_;
    std::map<VkImageView, vk::raii::Framebuffer> framebuffers_;
};

/// In the order of their subpasses.
std::array<vk::raii::Pipeline, 4> createPipelines(const Gpu& gpu, const Formats& formats, vk::RenderPass pass,
                                                  vk::PipelineLayout layout) {
    GraphicsPipelineBuilder surfaces = solidPipeline(shaders::gallerySurfaceFrag, formats[albedo]);
    surfaces.addColorAttachment(formats[normal]);
    surfaces.depthStencil = nearestWins;

    const vk::VertexInputBindingDescription binding{.binding = 0, .stride = sizeof(SolidVertex)};
    const vk::VertexInputAttributeDescription corner{
        .location = 0, .format = vk::Format::eR32G32B32Sfloat, .offset = offsetof(SolidVertex, position)};
    GraphicsPipelineBuilder lamps;
    lamps.vertexInput.setVertexBindingDescriptions(binding).setVertexAttributeDescriptions(corner);
    lamps.addShader(vk::ShaderStageFlagBits::eVertex, shaders::galleryLampVert)
        .addShader(vk::ShaderStageFlagBits::eFragment, shaders::galleryLampFrag)
        .addColorAttachment(formats[diffuse], blendAdd)
        .addColorAttachment(formats[highlight], blendAdd);
    // The eye may be inside a lamp's box.
    lamps.rasterization.cullMode = vk::CullModeFlagBits::eFront;

    GraphicsPipelineBuilder compose;
    compose.addShader(vk::ShaderStageFlagBits::eVertex, shaders::fullscreenVert)
        .addShader(vk::ShaderStageFlagBits::eFragment, shaders::galleryComposeFrag)
        .addColorAttachment(formats[target]);

    GraphicsPipelineBuilder glass = solidPipeline(shaders::galleryGlassFrag, formats[target], blendOver);
    glass.depthStencil = hidesNothing;

    const auto build = [&](GraphicsPipelineBuilder& builder, SubpassNumber subpass) {
        builder.renderPass = pass;
        builder.subpass = subpass;
        return builder.build(gpu, layout);
    };
    return {build(surfaces, surfaceSubpass), build(lamps, lampSubpass), build(compose, composeSubpass),
            build(glass, glassSubpass)};
}

void beginPass(const Frame& frame, vk::RenderPass pass, vk::Framebuffer framebuffer) {
    // The sums start at 0. Composing cannot tell the background from a block, so it gets a color too.
    std::array<vk::ClearValue, attachmentCount> clearValues{};
    clearValues[albedo] = toClearColor(backdrop);
    clearValues[depth] = vk::ClearDepthStencilValue{.depth = 1};
    vk::RenderPassBeginInfo info{
        .renderPass = pass, .framebuffer = framebuffer, .renderArea = {.extent = frame.extent}};
    frame.commands.beginRenderPass(info.setClearValues(clearValues), vk::SubpassContents::eInline);
    setViewportAndScissor(frame.commands, frame.extent);
}
// [end helpers]

} // namespace

void showGallery(const Gpu& gpu, FrameLoop& loop, const Gallery& gallery,
                 const std::function<OrbitCamera()>& readCamera) {
    // [begin show]
    constexpr vk::Format halves = vk::Format::eR16G16B16A16Sfloat;
    const Formats formats{
        vk::Format::eR8G8B8A8Srgb, halves, chooseDepthFormat(gpu), halves, halves, loop.format()};
    const vk::raii::RenderPass pass = createPass(gpu, formats);
    const Mesh cube = uploadCube(gpu);
    const UniformRanges lightings{gpu, sizeof(Lighting), 1, loop.framesInFlight()};
    SetAllocator inputs{gpu, inputBindings};
    const vk::DescriptorSet lampInputs = inputs.allocate();
    const vk::DescriptorSet composeInputs = inputs.allocate();
    const vk::PushConstantRange finish = pushRange(vk::ShaderStageFlagBits::eFragment, 0, sizeof(glm::vec2));
    const auto blockCount = static_cast<std::uint32_t>(gallery.blocks.size() + gallery.panes.size());
    SolidRenderer solids{
        gpu, loop.framesInFlight(), blockCount, {lightings.layout(), inputs.layout()}, std::span{&finish, 1}};
    const std::array pipelines = createPipelines(gpu, formats, *pass, solids.layout());
    std::vector<Block> panes = gallery.panes;
    std::optional<Targets> targets;

    const auto resize = [&](vk::Extent2D extent) {
        targets.emplace(gpu, formats, extent);
        targets->writeInputs(lampInputs, {normal, depth});
        targets->writeInputs(composeInputs, {albedo, diffuse, highlight});
    };
    const auto draw = [&](const Frame& frame) {
        const vk::raii::CommandBuffer& commands = frame.commands;
        const auto drawBlocks = [&](const std::vector<Block>& blocks) {
            for (const Block& block : blocks) {
                push(commands, solids.layout(), finish, bytesOf(glm::vec2{block.gloss, block.shininess}));
                solids.draw(frame, cube, {block.cubeToWorld(), {block.color, block.opacity}});
            }
        };
        const auto goOnTo = [&](SubpassNumber subpass) {
            commands.nextSubpass(vk::SubpassContents::eInline);
            commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipelines[subpass]);
        };
        const OrbitCamera camera = readCamera();
        const Lighting lighting = describeLighting(gallery, camera, frame);
        solids.setView(frame, camera);
        lightings.bind(commands, solids.layout(), 2, lightings.write(frame.slot, 0, bytesOf(lighting)));

        beginPass(frame, *pass, targets.value().framebufferFor(*pass, frame));
        commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipelines[surfaceSubpass]);
        drawBlocks(gallery.blocks);

        goOnTo(lampSubpass);
        solids.bindSet(frame, 3, lampInputs);
        bindMesh(commands, cube);
        commands.drawIndexed(cube.indexCount, lighting.lampCount, 0, 0, 0);

        goOnTo(composeSubpass);
        solids.bindSet(frame, 3, composeInputs);
        commands.draw(3, 1, 0, 0);

        goOnTo(glassSubpass);
        const auto away = [eye = camera.eye()](const Block& pane) { return glm::distance(pane.center, eye); };
        std::ranges::sort(panes, std::greater{}, away);
        drawBlocks(panes);
        commands.endRenderPass();
    };
    loop.run({.resize = resize, .draw = draw});
    // [end show]
}

} // namespace steps
