#include "14_graphics_pipeline/rendering.hpp"
#include "19_textures/texture.hpp"
#include "attachment_checks.hpp"
#include "challenge/bright_target.hpp"
#include "drawing.hpp"
#include "oracles/rays.hpp"
#include "with_gpu.hpp"

namespace steps::test {
namespace {

constexpr const char* chapter = "23_multisampling";
constexpr vk::Extent2D smallFrame{.width = 24, .height = 10};

TEST_CASE("each resize makes samples that a shader can read", "[BrightTarget::resize]") {
    const auto note = readLesson(chapter, "Transient attachments");
    withGpuAlone([](const Gpu& gpu) {
        BrightTarget target{gpu, vk::Format::eR8G8B8A8Srgb};
        for (const vk::Extent2D extent : {smallFrame, vk::Extent2D{7, 30}}) {
            const Call last = traceSoFar().last("vk*");
            target.resize(extent);
            const Trace calls = traceSoFar().after(last);
            const Call image = calls.first("vkCreateImage");
            expect(isEqual("the image's format", image["format"].text(), "VK_FORMAT_R16G16B16A16_SFLOAT"));
            expect(isEqual("the image's samples", image["samples"].text(), "VK_SAMPLE_COUNT_4_BIT"));
            expect(isEqual("the image's size",
                           image["extent"]["width"].json() + 'x' + image["extent"]["height"].json(),
                           shown(extent)));
            expect(includes("the image's usage", image["usage"], "VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT"));
            require(includes("the image's usage", image["usage"], "VK_IMAGE_USAGE_SAMPLED_BIT"));
            expect(calls.count("vkUpdateDescriptorSets") > 0,
                   "set_ is not written, so it does not show the new image.");
        }
    });
}

TEST_CASE("the pass waits for the last resolve, and keeps its samples", "[BrightTarget::begin]") {
    const auto note = readLesson(chapter, "The resolve");
    withGpuAlone([](const Gpu& gpu) {
        BrightTarget target{gpu, vk::Format::eR8G8B8A8Srgb};
        target.resize(smallFrame);
        const Value view = traceSoFar().last("vkCreateImageView")["view"];
        const Attachment output =
            createAttachment(gpu, {.extent = smallFrame, .usage = vk::ImageUsageFlagBits::eColorAttachment});
        const Commands commands = createCommands(gpu);
        recordOnce(commands.buffer, [&](const vk::raii::CommandBuffer& buffer) {
            target.begin({.commands = buffer,
                          .image = *output.image.handle,
                          .view = *output.view,
                          .extent = smallFrame},
                         {.green = 0.5f});
            const Trace trace = traceSoFar();
            const Call pass = trace.first("vkCmdBeginRendering");
            const Value color = pass["colorAttachments"][0];
            require(color["imageView"] == view, "The color attachment is not the view of light_.");
            expect(isEqual("the storeOp of samples that a shader reads later", color["storeOp"].text(),
                           "VK_ATTACHMENT_STORE_OP_STORE"));
            expect(isEqual("the resolveMode", color["resolveMode"].text(), "VK_RESOLVE_MODE_NONE"));
            expect(isEqual("the loadOp", color["loadOp"].text(), "VK_ATTACHMENT_LOAD_OP_CLEAR"));
            expect(isEqual("the clear value's green, where the background's is 0.5",
                           color["clearValue"]["color"]["float32"][1].number(), 0.5));
            expect(isRectangle("the renderArea", pass["renderArea"], {.extent = smallFrame}));
            expect(isRectangle("the scissor", trace.last("vkCmdSetScissor")["scissors"][0],
                               {.extent = smallFrame}));
            expect(trace.count("vkCmdSetViewport") > 0, "The viewport is not set.");
            expectBarrier(trace.before(pass),
                          {.what = "between the last frame's reads of the samples and this frame's clear",
                           .resource = imageOfView(trace, view),
                           .first = useOf(sampled),
                           .second = useOf(colorTarget)});
            buffer.endRendering();
        });
    });
}

TEST_CASE("a pixel is the average of its four samples, each tone mapped", "[resolveSamples]") {
    const auto note = readLesson(chapter, "The resolve");
    const Run run = draw("23_multisampling_challenge", {"--size", "96x72"});
    std::array<Box, 15> rods;
    for (int rod = 0; rod < 15; ++rod) {
        const double angle = wholeTurn * (rod / 15.0 + drawnAt / 100);
        rods[rod] = {1.2 * Vec{std::cos(angle), std::sin(angle)},
                     {1.5, 0.12, 0},
                     std::exp2(rod / 2.0 - 1) * (gray(0.05) + 0.95 * hue(rod / 15.0)),
                     angle};
    }
    const Scene scene = [&](double x, double y) {
        Vec sum;
        // From the pixel's center, as the specification places four samples.
        for (const Vec offset : {Vec{-0.125, -0.375}, {0.375, -0.125}, {-0.375, 0.125}, {0.125, 0.375}}) {
            const std::optional<Hit> hit =
                hitNearest(Viewer{}.rayThrough(run.picture(), x + offset.x, y + offset.y), rods);
            const Vec light = hit ? hit->color : nightLight;
            sum = sum + Vec{light.x / (1 + light.x), light.y / (1 + light.y), light.z / (1 + light.z)};
        }
        return 0.25 * sum;
    };
    expect(matchesScene(run.picture(), scene, "23_bright_rods", {.channel = 2}));
    prefer(frameIsSteady(run));
}

} // namespace
} // namespace steps::test
