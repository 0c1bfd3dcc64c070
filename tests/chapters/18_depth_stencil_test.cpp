#include "18_depth_stencil/depth.hpp"
#include "common/error.hpp"
#include "drawing.hpp"
#include "oracles/rays.hpp"
#include "twin.hpp"
#include "with_gpu.hpp"

namespace steps::test {
namespace {

constexpr const char* chapter = "18_depth_stencil";

/// In the order that they are drawn. The gold one is last.
std::vector<Box> cubes() {
    std::vector<Box> boxes{{{0, -0.7, 0}, {5, 0.2, 5}, {0.12, 0.13, 0.18}}};
    for (int index = 0; index < 5; ++index) {
        const Vec center{1.35 * std::cos(wholeTurn * index / 5), -0.25,
                         1.35 * std::sin(wholeTurn * index / 5)};
        boxes.push_back(
            {center, gray(1.25), hue(0.4 + 0.14 * index), 0.4 * drawnAt + 1.3 * index + 0.5, {2, 3, 6}});
    }
    boxes.push_back({{0, 0.35, 0}, gray(1.6), {1, 0.6, 0.08}, 0.9 - 0.3 * drawnAt, {2, 3, 6}});
    return boxes;
}

struct Expected {
    bool depthTest = true;
    bool outline = true;
    double yaw = 25;
};

Verdict showsCubes(const Run& run, const std::string& name, Expected expected = {}) {
    const Viewer viewer{.target = {0, -0.2, 0}, .yaw = expected.yaw, .pitch = 24, .distance = 6.5};
    const std::vector<Box> boxes = cubes();
    Box larger = boxes.back();
    larger.size = 1.06 * larger.size;
    const Scene scene = [&](double x, double y) {
        const Ray ray = viewer.rayThrough(run.picture(), x, y);
        if (expected.outline && hitBox(ray, larger) && !hitBox(ray, boxes.back())) {
            return gray(1);
        }
        for (auto box = boxes.rbegin(); !expected.depthTest && box != boxes.rend(); ++box) {
            if (const std::optional<Hit> hit = hitBox(ray, *box)) {
                return sunlit(hit);
            }
        }
        return sunlit(hitNearest(ray, boxes));
    };
    return matchesScene(run.picture(), scene, name);
}

TEST_CASE("the nearest surface wins at each pixel") {
    const auto note = readLesson(chapter, "The depth test");
    const Run run = draw(chapter);
    CHECK(showsCubes(run, "18_cubes"));
    CHECK(matchesStored(run, chapter));
    CHECK(showsCubes(draw(chapter, {"--yaw", "190", "--size", "111x150"}), "18_behind", {.yaw = 190}));
    CHECK(showsCubes(draw(chapter, {"--depth-test", "off"}), "18_last_wins", {.depthTest = false}));
}

TEST_CASE("culling changes the work, and not the picture") {
    const auto note = readLesson(chapter, "The depth test");
    const Run run = draw(chapter, {"--culling", "off"});
    CHECK(run.trace.last("vkCmdSetCullMode")["cullMode"].size() == 0);
    CHECK(showsCubes(run, "18_no_culling"));
}

TEST_CASE("the outline can be switched off") {
    const auto note = readLesson(chapter, "The stencil test");
    CHECK(showsCubes(draw(chapter, {"--outline", "off"}), "18_no_outline", {.outline = false}));
}

TEST_CASE("a tiny near plane ruins ordinary depth, and not reversed depth") {
    const auto note = readLesson(chapter, "Reversed depth");
    CHECK_FALSE(showsCubes(draw(chapter, {"--tiny-near", "on"}), "18_fighting"));
    CHECK(showsCubes(draw(chapter, {"--tiny-near", "on", "--reversed-depth", "on"}), "18_reversed"));
}

TEST_CASE("the format is one that the GPU has") {
    const auto note = readLesson(chapter, "Choosing a format");
    const Run withoutD24 = draw(chapter, {"--simulate", "discrete"});
    CHECK_THAT(withoutD24.outcome.out, containsText("Depth format: D32SfloatS8Uint"));

    bool hasD24 = false;
    withGpu([&](const Gpu& gpu, Window&) {
        CHECK(aspectsOf(chooseDepthFormat(gpu)) == vk::ImageAspectFlagBits::eDepth);
        hasD24 =
            static_cast<bool>(formatFeatures(gpu, vk::Format::eD24UnormS8Uint, vk::ImageTiling::eOptimal));
    });
    const MadeUpGpu withoutD32{R"(formats = [{ names = ["D32_SFLOAT_S8_UINT"], with = [] }])"};
    if (hasD24) {
        const Run run = draw(chapter, {"--simulate", withoutD32.file()});
        CHECK_THAT(run.outcome.out, containsText("Depth format: D24UnormS8Uint"));
        CHECK(showsCubes(run, "18_d24"));
    } else {
        CHECK(runChapter(chapter, {"--simulate", withoutD32.file()}).exitedWith(exitUnsupported));
    }
}

TEST_CASE("a format says which aspects an image has") {
    const auto note = readLesson(chapter, "Choosing a format");
    using enum vk::ImageAspectFlagBits;
    CHECK(aspectsOf(vk::Format::eD16Unorm) == eDepth);
    CHECK(aspectsOf(vk::Format::eS8Uint) == eStencil);
    CHECK(aspectsOf(vk::Format::eD24UnormS8Uint) == (eDepth | eStencil));
    CHECK(aspectsOf(vk::Format::eR8G8B8A8Srgb) == eColor);
}

TEST_CASE("each frame waits for the last one's depth writes, and gives each aspect its layout") {
    const auto note = readLesson(chapter, "The hazard between frames");
    const Run run = draw(chapter);
    std::vector<std::string> layouts;
    for (const Call& call : run.trace.frames().back().all("vkCmdPipelineBarrier2")) {
        for (const Value& barrier : call["imageMemoryBarriers"].items()) {
            if (barrier["subresourceRange"]["aspectMask"].has("VK_IMAGE_ASPECT_COLOR_BIT")) {
                continue;
            }
            CHECK(barrier["srcStageMask"].has("VK_PIPELINE_STAGE_2_LATE_FRAGMENT_TESTS_BIT"));
            CHECK(barrier["srcAccessMask"].has("VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT"));
            layouts.push_back(barrier["newLayout"].text());
        }
    }
    CHECK(layouts ==
          Words{"VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_OPTIMAL", "VK_IMAGE_LAYOUT_STENCIL_ATTACHMENT_OPTIMAL"});
    CHECK(run.trace.count("vkCreateImage") == 1);
    CHECK(frameIsSteady(run));
}

TEST_CASE("the depth buffer follows the window's size") {
    const auto note = readLesson(chapter, "The depth buffer");
    const Run run = runChapter(chapter, {"--frames", "10", "--size", "200x150", "--simulate", "restless"});
    REQUIRE(run.clean());
    CHECK(run.trace.count("vkCreateImage") > 1);
    CHECK(run.trace.last("vkCreateImage")["extent"]["width"] == run.picture().width);
}

TEST_CASE("the cubes in plain C have the same pixels") {
    const auto note = readLesson(chapter, "The depth test");
    checkTwinDrawsTheSame(chapter, twinWithoutGlm);
}

} // namespace
} // namespace steps::test
