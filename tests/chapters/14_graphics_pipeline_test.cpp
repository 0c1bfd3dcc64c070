#include "12_descriptors/descriptors.hpp"
#include "14_graphics_pipeline/graphics_pipeline.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "offscreen.hpp"
#include "shaders/triangle.frag.h"
#include "shaders/triangle.vert.h"
#include "twin.hpp"
#include "with_gpu.hpp"

#include <algorithm>
#include <cmath>

namespace steps::test {
namespace {

constexpr const char* chapter = "14_graphics_pipeline";
constexpr Color background{.red = 0.01f, .green = 0.012f, .blue = 0.03f};
constexpr vk::Extent2D smallExtent{.width = 80, .height = 60};

Pixel backgroundPixel() {
    return srgbPixel(background.red, background.green, background.blue);
}

/// The triangle, in a viewport of this size at the top left.
Oracle triangleIn(double width, double height) {
    return [=](std::uint32_t column, std::uint32_t row) -> std::optional<Pixel> {
        const double x = 2 * (column + 0.5) / width - 1;
        const double y = 2 * (row + 0.5) / height - 1;
        // Each corner's share is 1 at that corner, and falls evenly to 0 at the opposite edge.
        const double red = (0.7 - y) / 1.4;
        const double green = (1 - red) / 2 - x / 1.2;
        const double blue = 1 - red - green;
        const double least = std::min({red, green, blue});
        // A GPU may round the corners to a sixteenth of a pixel, which moves the edges a little.
        if (std::abs(least) < 1 / (8 * std::min(width, height))) {
            return std::nullopt;
        }
        return least > 0 ? srgbPixel(red, green, blue) : backgroundPixel();
    };
}

std::optional<Pixel> onlyBackground(std::uint32_t /*column*/, std::uint32_t /*row*/) {
    return backgroundPixel();
}

GraphicsPipelineBuilder triangleBuilder(const vk::PipelineColorBlendAttachmentState& blend = overwrite) {
    GraphicsPipelineBuilder builder;
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::triangleVert);
    builder.addShader(vk::ShaderStageFlagBits::eFragment, shaders::triangleFrag);
    builder.addColorAttachment(offscreenFormat, blend);
    return builder;
}

/// `setState` may change dynamic state just before the draw.
Picture drawWith(const Gpu& gpu, const GraphicsPipelineBuilder& builder, const Recorder& setState = {}) {
    const vk::raii::PipelineLayout layout = createPipelineLayout(gpu, {});
    const vk::raii::Pipeline pipeline = builder.build(gpu, *layout);
    return drawOffscreen(gpu, smallExtent, colorTarget, [&](const Frame& frame) {
        beginRendering(frame.commands, frame.view, frame.extent, background);
        frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline);
        setViewportAndScissor(frame.commands, frame.extent);
        if (setState) {
            setState(frame.commands);
        }
        frame.commands.draw(3, 1, 0, 0);
        frame.commands.endRendering();
    });
}

TEST_CASE("the triangle has red at the top, green on the left and blue on the right") {
    const auto note = readLesson(chapter, "Clip space");
    const std::string size = GENERATE("160x120", "203x151", "35x250", "1x1");
    const Run run = runChapter(chapter, {"--frames", "3", "--size", size});
    REQUIRE(run.clean());
    const Picture& picture = run.picture();
    REQUIRE(std::to_string(picture.width) + 'x' + std::to_string(picture.height) == size);
    CHECK(matchesOracle(picture, triangleIn(picture.width, picture.height), "14_triangle-" + size));
    if (size == "160x120") {
        CHECK(matchesReference(picture, chapter));
    }
}

TEST_CASE("the builder's fields decide which side is culled") {
    const auto note = readLesson(chapter, "Fixed-function state");
    withGpu([](const Gpu& gpu, Window&) {
        GraphicsPipelineBuilder builder = triangleBuilder();
        CHECK(matchesOracle(drawWith(gpu, builder), triangleIn(80, 60), "14_front"));
        builder.rasterization.frontFace = vk::FrontFace::eClockwise;
        CHECK(matchesOracle(drawWith(gpu, builder), onlyBackground, "14_culled"));
        builder.rasterization.cullMode = vk::CullModeFlagBits::eNone;
        CHECK(matchesOracle(drawWith(gpu, builder), triangleIn(80, 60), "14_not_culled"));
    });
}

TEST_CASE("the write mask holds back the channels that it leaves out") {
    const auto note = readLesson(chapter, "Fixed-function state");
    const Oracle onlyRed = [](std::uint32_t column, std::uint32_t row) {
        std::optional<Pixel> pixel = triangleIn(80, 60)(column, row);
        if (pixel) {
            pixel->green = backgroundPixel().green;
            pixel->blue = backgroundPixel().blue;
        }
        return pixel;
    };
    withGpu([&](const Gpu& gpu, Window&) {
        const Picture picture =
            drawWith(gpu, triangleBuilder({.colorWriteMask = vk::ColorComponentFlagBits::eR}));
        CHECK(matchesOracle(picture, onlyRed, "14_write_mask"));
    });
}

TEST_CASE("a viewport shrinks the picture, a scissor crops it, and other state can be made dynamic") {
    const auto note = readLesson(chapter, "Dynamic state");
    withGpu([](const Gpu& gpu, Window&) {
        GraphicsPipelineBuilder builder = triangleBuilder();
        const Picture shrunk = drawWith(gpu, builder, [](const vk::raii::CommandBuffer& commands) {
            commands.setViewport(0, vk::Viewport{.width = 40, .height = 60, .maxDepth = 1});
        });
        CHECK(matchesOracle(shrunk, triangleIn(40, 60), "14_viewport"));

        const Picture cropped = drawWith(gpu, builder, [](const vk::raii::CommandBuffer& commands) {
            commands.setScissor(0, vk::Rect2D{.extent = {.width = 40, .height = 60}});
        });
        const Oracle leftHalf = [](std::uint32_t column, std::uint32_t row) {
            return column < 40 ? triangleIn(80, 60)(column, row) : backgroundPixel();
        };
        CHECK(matchesOracle(cropped, leftHalf, "14_scissor"));

        builder.dynamicStates.push_back(vk::DynamicState::eCullMode);
        const Picture culled = drawWith(gpu, builder, [](const vk::raii::CommandBuffer& commands) {
            commands.setCullMode(vk::CullModeFlagBits::eFront);
        });
        CHECK(matchesOracle(culled, onlyBackground, "14_dynamic_culling"));
    });
}

TEST_CASE("the pipeline has two shaders, and is built for the swapchain's format") {
    const auto note = readLesson(chapter, "Building the pipeline");
    const Run run = runChapter(chapter, {"--frames", "1", "--size", "64x48"});
    REQUIRE(run.clean());
    const Value pipeline = run.trace.first("vkCreateGraphicsPipelines")["createInfos"][0];
    REQUIRE(pipeline["stages"].size() == 2);
    CHECK(pipeline["stages"][0]["stage"] == "VK_SHADER_STAGE_VERTEX_BIT");
    CHECK(pipeline["stages"][1]["stage"] == "VK_SHADER_STAGE_FRAGMENT_BIT");
    CHECK(pipeline["inputAssemblyState"]["topology"] == "VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST");
    CHECK(pipeline["VkPipelineRenderingCreateInfo"]["colorAttachmentFormats"][0] ==
          run.trace.first("vkCreateSwapchainKHR")["imageFormat"]);
    CHECK(pipeline["renderPass"].isNull());
}

TEST_CASE("each frame clears its image, draws three vertices and stores the result") {
    const auto note = readLesson(chapter, "Dynamic rendering");
    const Run run = runChapter(chapter, {"--frames", "3", "--size", "64x48"});
    REQUIRE(run.clean());
    REQUIRE(run.trace.frames().size() == 3);
    const Trace frame = run.trace.frames().back();
    CHECK(frame.inOrder({"vkCmdBeginRendering", "vkCmdDraw", "vkCmdEndRendering"}));
    const Value color = frame.first("vkCmdBeginRendering")["colorAttachments"][0];
    CHECK(color["loadOp"] == "VK_ATTACHMENT_LOAD_OP_CLEAR");
    CHECK(color["storeOp"] == "VK_ATTACHMENT_STORE_OP_STORE");
    CHECK(frame.first("vkCmdDraw")["vertexCount"] == 3);
    CHECK(frame.first("vkCmdDraw")["instanceCount"] == 1);
    CHECK(frame.count("vkCreate*|vkQueueWaitIdle|vkDeviceWaitIdle") == 0);
}

TEST_CASE("a new swapchain needs no new pipeline, and the viewport covers depths from 0 to 1") {
    const auto note = readLesson(chapter, "Dynamic state");
    const Run run = runChapter(chapter, {"--frames", "3", "--size", "160x120"},
                               {{"VKSTEPS_FAIL", "vkAcquireNextImageKHR:2:VK_ERROR_OUT_OF_DATE_KHR"}});
    REQUIRE(run.clean());
    CHECK(run.trace.count("vkCreateSwapchainKHR") == 2);
    CHECK(run.trace.count("vkCreateGraphicsPipelines") == 1);
    CHECK(matchesOracle(run.picture(), triangleIn(160, 120), "14_new_swapchain"));
    const Value viewport = run.trace.last("vkCmdSetViewport")["viewports"][0];
    CHECK(viewport["minDepth"] == 0.0);
    CHECK(viewport["maxDepth"] == 1.0);
}

TEST_CASE("the triangle in plain C has exactly the same pixels") {
    const auto note = readLesson(chapter, "Drawing");
    checkTwinDrawsTheSame(chapter);
}

} // namespace
} // namespace steps::test
