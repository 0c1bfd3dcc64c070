#include "12_descriptors/descriptors.hpp"
#include "14_graphics_pipeline/graphics_pipeline.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "15_vertex_buffers/field.hpp"
#include "drawing.hpp"
#include "offscreen.hpp"
#include "oracles/flat_shapes.hpp"
#include "shaders/field.frag.h"
#include "shaders/field.vert.h"
#include "twin.hpp"
#include "with_gpu.hpp"

namespace steps::test {
namespace {

constexpr const char* chapter = "15_vertex_buffers";

Scene sunflower(const Picture& picture) {
    std::vector<FlatShape> shapes(610);
    for (int seed = 0; seed < 610; ++seed) {
        const double angle = seed * std::numbers::pi * (3 - std::sqrt(5.0));
        shapes[seed] = {0.055 * std::sqrt(seed + 0.5) * Vec{std::cos(angle), std::sin(angle)},
                        seed < 233 ? 0.05 : 0.04, angle};
    }
    return [&picture, shapes](double x, double y) {
        const Vec point = toSquareClip(picture, x, y);
        // Only the seeds at about this distance from the middle can be here. A later one covers an earlier
        // one.
        const auto seedAt = [](double distance) {
            return static_cast<int>(std::pow(std::max(distance, 0.0) / 0.055, 2));
        };
        const int first = std::max(seedAt(length(point) - 0.05) - 1, 0);
        for (int seed = std::min(seedAt(length(point) + 0.05), 609); seed >= first; --seed) {
            if (const auto shade = (seed < 233 ? starShade : ringShade)(shapes[seed], point)) {
                const Vec bytes = 255 * hue(0.2 - 0.035 * std::sqrt(seed));
                return *shade / 255 * Vec{std::round(bytes.x), std::round(bytes.y), std::round(bytes.z)};
            }
        }
        return nightLight;
    };
}

TEST_CASE("every star and ring has its place, its shading and its color") {
    const auto note = readLesson(chapter, "Bindings and attributes");
    const std::string size = GENERATE("320x240", "91x230");
    const Run run = draw(chapter, {"--size", size});
    CHECK(matchesScene(run.picture(), sunflower(run.picture()), "15_field-" + size));
    if (size == "320x240") {
        CHECK(matchesStored(run, chapter, 8));
    }
}

TEST_CASE("indices take 16 bits for as long as they fit") {
    const auto note = readLesson(chapter, "Indices");
    CHECK(chooseIndexType(std::array{0U, 1U, 65534U}) == vk::IndexType::eUint16);
    CHECK(chooseIndexType(std::array{0U, 65535U, 1U}) == vk::IndexType::eUint32);
    CHECK(chooseIndexType(std::array{70000U, 0U, 1U}) == vk::IndexType::eUint32);
}

/// Draws a mesh of positions alone. The zeros of a stride of 0 give every vertex the same other attributes.
Picture drawPositions(const Gpu& gpu, const Mesh& mesh) {
    const std::array constants{0.0f, 0.0f, 1.0f, 1.0f, 1.0f, 1.0f};
    const Buffer shared = uploadVertices(gpu, std::as_bytes(std::span{constants}));
    const std::array<vk::VertexInputBindingDescription, 2> bindings{{{0, sizeof(glm::vec2)}, {1, 0}}};
    using enum vk::Format;
    const std::array<vk::VertexInputAttributeDescription, 6> attributes{{
        {0, 0, eR32G32Sfloat, 0},
        {1, 1, eR32Sfloat, 8},
        {2, 1, eR32G32Sfloat, 0},
        {3, 1, eR32Sfloat, 8},
        {4, 1, eR32Sfloat, 0},
        {5, 1, eR32G32B32A32Sfloat, 8},
    }};
    GraphicsPipelineBuilder builder;
    builder.vertexInput.setVertexBindingDescriptions(bindings).setVertexAttributeDescriptions(attributes);
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::fieldVert);
    builder.addShader(vk::ShaderStageFlagBits::eFragment, shaders::fieldFrag);
    builder.addColorAttachment(offscreenFormat);
    const vk::raii::PipelineLayout layout = createPipelineLayout(gpu, {});
    const vk::raii::Pipeline pipeline = builder.build(gpu, *layout);
    return drawOffscreen(gpu, {.width = 32, .height = 32}, colorTarget, [&](const Frame& frame) {
        beginRendering(frame.commands, frame.view, frame.extent, {});
        setViewportAndScissor(frame.commands, frame.extent);
        frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline);
        frame.commands.bindVertexBuffers(1, *shared.handle, vk::DeviceSize{0});
        bindMesh(frame.commands, mesh);
        frame.commands.drawIndexed(mesh.indexCount, 1, 0, 0, 0);
        frame.commands.endRendering();
    });
}

TEST_CASE("a mesh reaches its last vertex with indices of either size") {
    const auto note = readLesson(chapter, "Indices");
    const std::uint32_t last = GENERATE(2U, 65534U, 70000U);
    withGpu([&](const Gpu& gpu, Window&) {
        std::vector<glm::vec2> positions(last + 1, glm::vec2{0});
        positions[0] = {-1, -1};
        positions[1] = {-1, 1};
        positions[last] = {1, -1};
        const Mesh mesh = uploadMesh(gpu, std::as_bytes(std::span{positions}), std::array{0U, 1U, last});
        CHECK(mesh.indices.size == (last == 70000 ? 12 : 6));
        const Scene topLeftHalf = [](double x, double y) { return gray(x + y < 32 ? 1 : 0); };
        CHECK(matchesScene(drawPositions(gpu, mesh), topLeftHalf, "15_index-" + std::to_string(last)));
    });
}

TEST_CASE("two instanced draws make the field: an indexed list, and a strip") {
    const auto note = readLesson(chapter, "Instances");
    const Run run = draw(chapter);
    const Trace pipelines = run.trace.all("vkCreateGraphicsPipelines");
    CHECK(pipelines[0]["createInfos"][0]["inputAssemblyState"]["topology"] ==
          "VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST");
    CHECK(pipelines[1]["createInfos"][0]["inputAssemblyState"]["topology"] ==
          "VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP");
    const Value bindings = pipelines[0]["createInfos"][0]["vertexInputState"]["vertexBindingDescriptions"];
    CHECK(bindings[0]["inputRate"] == "VK_VERTEX_INPUT_RATE_VERTEX");
    CHECK(bindings[1]["inputRate"] == "VK_VERTEX_INPUT_RATE_INSTANCE");
    CHECK(bindings[2]["stride"] == 4);

    const Trace frame = run.trace.frames().back();
    CHECK(frame.count("vkCmdDraw*") == 2);
    CHECK(frame.first("vkCmdDrawIndexed")["instanceCount"] == 233);
    CHECK(frame.first("vkCmdDraw")["firstInstance"] == 233);
    CHECK(frameIsSteady(run));
}

TEST_CASE("the field in plain C has exactly the same pixels") {
    const auto note = readLesson(chapter, "Instances");
    checkTwinDrawsTheSame(chapter);
}

} // namespace
} // namespace steps::test
