#include "17_uniform_buffers/camera.hpp"
#include "17_uniform_buffers/uniform_ranges.hpp"
#include "drawing.hpp"
#include "oracles/rays.hpp"
#include "twin.hpp"
#include "with_gpu.hpp"

#include <set>

namespace steps::test {
namespace {

constexpr const char* chapter = "17_uniform_buffers";
constexpr Viewer usualViewer{.target = {0, 0.4, 0}, .yaw = 32, .pitch = 30, .distance = 14};

Verdict showsPillars(const Run& run, const Viewer& viewer, const std::string& name,
                     double seconds = drawnAt) {
    std::vector<Box> pillars;
    for (int z = -4; z <= 4; ++z) {
        for (int x = -4; x <= 4; ++x) {
            const double along = std::hypot(x + 2, z + 1);
            const double height = 1.5 + 1.1 * std::cos(0.9 * along - 2 * seconds);
            pillars.push_back({{1.0 * x, height / 2, 1.0 * z}, {0.8, height, 0.8}, hue(0.15 - along / 9)});
        }
    }
    const Picture& picture = run.picture();
    const Scene scene = [&](double x, double y) {
        return sunlit(hitNearest(viewer.rayThrough(picture, x, y), pillars));
    };
    return matchesScene(picture, scene, name);
}

TEST_CASE("the camera puts each point where a ray through the pixel finds it") {
    const auto note = readLesson(chapter, "From the world to the screen");
    const bool perspective = GENERATE(true, false);
    const OrbitCamera camera{
        .target = {1, 2, 3}, .yaw = -130, .pitch = 40, .distance = 7, .perspective = perspective};
    const Viewer viewer{
        .target = {1, 2, 3}, .yaw = -130, .pitch = 40, .distance = 7, .perspective = perspective};
    for (const Picture& picture :
         {Picture{.width = 300, .height = 200}, Picture{.width = 200, .height = 300}}) {
        const auto project = [&](double depth) {
            const Ray ray = viewer.rayThrough(picture, 0.25 * picture.width, 0.1 * picture.height);
            const Vec point = ray.from + depth * ray.along;
            const glm::vec4 clip = camera.viewToClip({picture.width, picture.height}) * camera.worldToView() *
                                   glm::vec4{point.x, point.y, point.z, 1};
            return glm::vec3{clip} / clip.w;
        };
        INFO("The point is near the top, where y is negative.");
        CHECK(project(5).x == Approx(-0.5).margin(1e-4));
        CHECK(project(5).y == Approx(-0.8).margin(1e-4));
        INFO("Depth runs from 0 at the near plane to 1 at the far one.");
        CHECK(project(0.1).z == Approx(0).margin(1e-4));
        CHECK(project(1000).z == Approx(1).margin(1e-4));
    }
}

TEST_CASE("the pillars are where the camera should see them, and lit by the sun") {
    const auto note = readLesson(chapter, "The layout of a block");
    const Run run = draw(chapter);
    CHECK(showsPillars(run, usualViewer, "17_pillars"));
    CHECK(matchesStored(run, chapter));
}

TEST_CASE("the flags move the camera and switch the projection") {
    const auto note = readLesson(chapter, "From the world to the screen");
    Viewer viewer{.target = usualViewer.target, .yaw = -110, .pitch = 55, .distance = 11};
    Words flags{"--yaw", "-110", "--pitch", "55", "--distance", "11", "--size", "101x140"};
    CHECK(showsPillars(draw(chapter, flags), viewer, "17_moved"));
    viewer.perspective = false;
    flags.insert(flags.end(), {"--perspective", "off"});
    CHECK(showsPillars(draw(chapter, flags), viewer, "17_orthographic"));
}

TEST_CASE("without the sort, far pillars cover near ones") {
    const auto note = readLesson(chapter, "Drawing many objects");
    Viewer behind = usualViewer;
    behind.yaw = 200;
    CHECK(showsPillars(draw(chapter, {"--yaw", "200"}), behind, "17_sorted"));
    CHECK_FALSE(showsPillars(draw(chapter, {"--yaw", "200", "--sort", "off"}), behind, "17_unsorted"));
}

TEST_CASE("the mouse turns and zooms the camera, within its limits") {
    const auto note = readLesson(chapter, "The mouse");
    OrbitCamera camera;
    camera.follow({.dragX = 100, .dragY = 50, .wheel = 1});
    CHECK(camera.yaw == Approx(-30));
    CHECK(camera.pitch == Approx(15));
    CHECK(camera.distance == Approx(4.5));
    camera.follow({.dragY = 10'000, .wheel = 10'000});
    CHECK(camera.pitch == 89);
    CHECK(camera.distance > camera.nearPlane);
    camera.follow({.dragY = -10'000, .wheel = -10'000});
    CHECK(camera.pitch == -89);
    CHECK(camera.distance < camera.farPlane);
}

TEST_CASE("each block of each slot has an aligned range of its own") {
    const auto note = readLesson(chapter, "One buffer, many ranges");
    const auto check = [](const Gpu& gpu, Window&) {
        const std::array<std::byte, 80> block{};
        const UniformRanges ranges{gpu, block.size(), 3, 2};
        std::set<std::uint32_t> offsets;
        for (std::uint32_t index = 0; index < 6; ++index) {
            offsets.insert(ranges.write(index / 3, index % 3, block));
        }
        CHECK(offsets == std::set<std::uint32_t>{0, 256, 512, 768, 1024, 1280});
        CHECK_THROWS_WITH(ranges.write(0, 3, block), containsText("room for 3"));
    };
    withGpu(check, {{"VKSTEPS_PROFILE", "discrete"}});
}

TEST_CASE("a GPU that lags still reads its own frame's blocks") {
    const auto note = readLesson(chapter, "One buffer, many ranges");
    const Run run = runChapter(chapter, {"--frames", "12", "--size", "200x150", "--simulate", "lagging"},
                               {{"VKSTEPS_FRAMES", "6"}});
    REQUIRE(run.clean());
    CHECK(showsPillars(run, usualViewer, "17_lagging", secondsAt(6)));
}

TEST_CASE("one set serves all pillars, by dynamic offsets") {
    const auto note = readLesson(chapter, "Drawing many objects");
    const Run run = draw(chapter);
    CHECK(run.trace.count("vkUpdateDescriptorSets") == 2);
    std::set<std::uint64_t> offsets;
    for (const Call& bind : run.trace.all("vkCmdBindDescriptorSets")) {
        if (bind["firstSet"] == 1) {
            offsets.insert(bind["dynamicOffsets"][0].integer());
        }
    }
    CHECK(offsets.size() == 2 * 81);
    CHECK(frameIsSteady(run));
}

TEST_CASE("the pillars in plain C have the same pixels") {
    const auto note = readLesson(chapter, "One buffer, many ranges");
    checkTwinDrawsTheSame(chapter, twinWithoutGlm);
}

} // namespace
} // namespace steps::test
