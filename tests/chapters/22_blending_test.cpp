#include "14_graphics_pipeline/rendering.hpp"
#include "17_uniform_buffers/solids.hpp"
#include "22_blending/blending.hpp"
#include "drawing.hpp"
#include "offscreen.hpp"
#include "oracles/rays.hpp"
#include "oracles/sampling.hpp"
#include "shaders/glass.frag.h"
#include "with_gpu.hpp"

namespace steps::test {
namespace {

constexpr const char* chapter = "22_blending";

/// Gets what is behind the glass, and the premultiplied panes in front of that, from pane 0 on.
using Combine = std::function<Vec(Vec behind, const std::vector<Texel>& panes)>;

Verdict showsPanes(const Run& run, const Combine& combine, const std::string& name, double yaw = 50) {
    const Viewer viewer{.target = {0, -0.6, 0.2}, .yaw = yaw, .pitch = 20, .distance = 6.7};
    const std::array<Box, 2> solids{
        {{{0, -1.15, 0}, {3.2, 0.2, 5.2}, {0.6, 0.6, 0.65}}, {{}, {0.25, 0.25, 5}}}};
    const Scene scene = [&](double x, double y) {
        const Ray ray = viewer.rayThrough(run.picture(), x, y);
        const std::optional<Hit> solid = hitNearest(ray, solids);
        std::vector<Texel> panes;
        for (int pane = 0; pane < 6; ++pane) {
            const std::optional<Hit> hit = hitBox(ray, {{0, 0, 1.75 - 0.7 * pane}, {2, 2, 0}});
            if (hit && (!solid || hit->depth < solid->depth)) {
                const double alpha =
                    std::max(std::abs(hit->u - 0.5), std::abs(hit->v - 0.5)) > 0.47 ? 0.95 : 0.5;
                const double glint = 0.12 * smoothStep(0, 1, 1 - 8 * std::abs(hit->u + hit->v - 0.5));
                panes.push_back({alpha * hue(pane / 6.0) + gray(glint), alpha});
            }
        }
        return combine(sunlit(solid), panes);
    };
    // Each pane's result is rounded to a byte before the next is blended in.
    return matchesScene(run.picture(), scene, name, {.channel = 2});
}

/// A frame holds no more than 1, and neither does what is blended into it.
Vec capped(Vec light) {
    return {std::min(light.x, 1.0), std::min(light.y, 1.0), std::min(light.z, 1.0)};
}

Vec overInOrder(Vec light, const std::vector<Texel>& panes) {
    for (const Texel& pane : panes) {
        light = capped(capped(pane.light) + (1 - pane.alpha) * light);
    }
    return light;
}

Vec overInReverse(Vec light, const std::vector<Texel>& panes) {
    return overInOrder(light, {panes.rbegin(), panes.rend()});
}

Vec averaged(Vec behind, const std::vector<Texel>& panes) {
    Texel sum;
    double remainder = 1;
    for (const Texel& pane : panes) {
        sum = {sum.light + pane.light, sum.alpha + pane.alpha};
        remainder *= 1 - pane.alpha;
    }
    return panes.empty() ? behind : mix(behind, 1 / sum.alpha * sum.light, 1 - remainder);
}

/// The center of a pane of this color and an alpha of one half, blended into the background.
Pixel blended(const Gpu& gpu, Color background, float gray,
              const vk::PipelineColorBlendAttachmentState& state) {
    SolidRenderer renderer{gpu, 1, 1};
    const Mesh square = uploadSquare(gpu);
    const vk::raii::Pipeline pipeline =
        solidPipeline(shaders::glassFrag, offscreenFormat, state).build(gpu, renderer.layout());
    const Picture picture =
        drawOffscreen(gpu, {.width = 9, .height = 9}, blendTarget, [&](const Frame& frame) {
            beginRendering(frame.commands, frame.view, frame.extent, background);
            setViewportAndScissor(frame.commands, frame.extent);
            frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline);
            renderer.setView(frame, {.distance = 1});
            renderer.draw(frame, square, {glm::mat4{1}, {gray, gray, gray, 0.5f}});
            frame.commands.endRendering();
        });
    return pixelAt(picture, 4, 4);
}

TEST_CASE("half black and half white gives 188, not 128") {
    const auto note = readLesson(chapter, "Blending in linear light");
    withGpu([](const Gpu& gpu, Window&) {
        CHECK(blended(gpu, {}, 1, blendOver).red == Approx(188).margin(1));
        CHECK(blended(gpu, {1, 1, 1}, 0, blendOver).red == Approx(188).margin(1));
    });
}

TEST_CASE("the other equations add light, take it away, and leave it alone") {
    const auto note = readLesson(chapter, "The equation");
    withGpu([](const Gpu& gpu, Window&) {
        constexpr Color background{0.4f, 0.4f, 0.4f};
        // The pane gives 0.25.
        CHECK(distance(blended(gpu, background, 0.5f, blendAdd), srgbPixel(0.65, 0.65, 0.65)) <= 1);
        CHECK(blended(gpu, background, 0.5f, blendMultiply).red ==
              Approx(srgbPixel(0.1, 0, 0).red).margin(1));
        CHECK(distance(blended(gpu, background, 0.5f, leaveAlone), srgbPixel(0.4, 0.4, 0.4)) <= 1);
    });
}

TEST_CASE("the panes are laid over each other from the back, from either side") {
    const auto note = readLesson(chapter, "Order");
    const Run run = draw(chapter);
    CHECK(showsPanes(run, overInReverse, "22_panes"));
    CHECK(matchesStored(run, chapter));
    CHECK(frameIsSteady(run));
    CHECK(showsPanes(draw(chapter, {"--yaw", "155"}), overInOrder, "22_behind", 155));
    CHECK(showsPanes(draw(chapter, {"--sort", "off"}), overInOrder, "22_unsorted"));
}

TEST_CASE("the switches add the panes up, or do not blend at all") {
    const auto note = readLesson(chapter, "The equation");
    const Combine added = [](Vec light, const std::vector<Texel>& panes) {
        for (const Texel& pane : panes) {
            light = light + pane.light;
        }
        return light;
    };
    CHECK(showsPanes(draw(chapter, {"--additive", "on"}), added, "22_added"));
    const Combine nearest = [](Vec behind, const std::vector<Texel>& panes) {
        return panes.empty() ? behind : panes.front().light;
    };
    CHECK(showsPanes(draw(chapter, {"--blending", "off"}), nearest, "22_unblended"));
}

TEST_CASE("averaging gathers the panes in two textures, each by its own equation") {
    const auto note = readLesson(chapter, "Several attachments");
    const std::string profile = GENERATE("plain", "mobile", "lagging");
    const Run run = draw(chapter, {"--average", "on", "--simulate", profile});
    CHECK(showsPanes(run, averaged, "22_averaged-" + profile));
    const Trace passes = run.trace.frames().back().all("vkCmdBeginRendering");
    REQUIRE(passes.size() == 2);
    CHECK(passes[0]["colorAttachments"].size() == 3);
    CHECK(passes[1]["colorAttachments"][0]["loadOp"] == "VK_ATTACHMENT_LOAD_OP_LOAD");
    CHECK(frameIsSteady(run));
}

TEST_CASE("the textures follow the window's size") {
    const auto note = readLesson(chapter, "Rendering to a texture");
    const Run run = runChapter(
        chapter, {"--average", "on", "--frames", "10", "--size", "200x150", "--simulate", "restless"});
    REQUIRE(run.clean());
    CHECK(showsPanes(run, averaged, "22_resized"));
}

TEST_CASE("a GPU without independentBlend says so, and sorts instead") {
    const auto note = readLesson(chapter, "Several attachments");
    const Run run = draw(chapter, {"--average", "on", "--simulate", "minimum"});
    CHECK_THAT(run.outcome.err, containsText("lacks independentBlend"));
    CHECK(showsPanes(run, overInReverse, "22_minimum"));
}

} // namespace
} // namespace steps::test
