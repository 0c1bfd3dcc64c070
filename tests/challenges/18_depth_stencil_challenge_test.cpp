#include "drawing.hpp"
#include "oracles/rays.hpp"

namespace steps::test {
namespace {

constexpr const char* chapter = "18_depth_stencil";

enum class Part { besidePortal, beforePortal, throughPortal };

struct Sight {
    Part part = Part::besidePortal;
    Vec light;
};

Sight look(const Ray& ray) {
    constexpr Vec stone{0.5, 0.45, 0.4};
    static const std::vector<Box> nearBoxes{
        {{-0.4, -0.4, 0.8 * std::sin(drawnAt)}, {0.3, 0.3, 1.8}, {1, 0.6, 0.08}},
        {{-1, 0.1, 0}, {0.2, 2.2, 0.2}, stone},
        {{1, 0.1, 0}, {0.2, 2.2, 0.2}, stone},
        {{0, 1.3, 0}, {2.5, 0.2, 0.3}, stone},
        {{0.5, -0.5, -1.2}, {1, 1, 1}, {0.9, 0.9, 0.9}},
        {{0, -1.1, 0}, {5, 0.2, 5}, {0.12, 0.13, 0.18}},
    };
    static const std::vector<Box> farBoxes = [] {
        std::vector<Box> boxes(10, {{0, -1.3, -6.1}, {30, 0.2, 12}, {0.15, 0.5, 0.08}});
        for (int pillar = 0; pillar < 9; ++pillar) {
            boxes[pillar] = {
                {3.5 * std::sin(2.4 * pillar), -0.5, -3 - 0.7 * pillar}, {0.7, 1.4, 0.7}, hue(pillar / 9.0)};
        }
        return boxes;
    }();
    const std::optional<Hit> nearHit = hitNearest(ray, nearBoxes);
    const std::optional<Hit> portal = hitBox(ray, {{0, 0.1, 0}, {1.8, 2.2, 0}});
    if (!portal || ray.along.z > 0) {
        return {Part::besidePortal, sunlit(nearHit)};
    }
    if (nearHit && nearHit->depth < portal->depth) {
        return {Part::beforePortal, sunlit(nearHit)};
    }
    const std::optional<Hit> farHit = hitNearest(ray, farBoxes);
    return {Part::throughPortal, farHit ? sunlit(farHit) : Vec{0.25, 0.5, 0.95}};
}

Run viewFrom(int yaw) {
    return draw("18_depth_stencil_challenge", {"--size", "120x90", "--yaw", shown(yaw)});
}

const Run& ordinaryRun() {
    static const Run run = viewFrom(20);
    return run;
}

/// Where `only` names a part, the pixels of the others are not judged.
Verdict showsWorlds(const Run& run, int yaw, const std::string& name, std::optional<Part> only = {}) {
    const Viewer viewer{.yaw = static_cast<double>(yaw), .pitch = 9, .distance = 4.5};
    const Picture& picture = run.picture();
    const Scene scene = [&](double x, double y) {
        const Sight sight = look(viewer.rayThrough(picture, x, y));
        return !only || sight.part == *only ? sight.light : lightAt(picture, x, y);
    };
    return matchesScene(picture, scene, name);
}

TEST_CASE("beside the portal, only the near world shows", "[Portal::createPipelines][Portal::drawWorlds]") {
    const auto note = readLesson(chapter, "The stencil test");
    INFO("Outside the portal's pixels, the nearest of the near boxes has to win, and no far box may be "
         "drawn.");
    expect(showsWorlds(ordinaryRun(), 20, "18_beside_portal", Part::besidePortal));
}

TEST_CASE("through the portal, only the far world shows", "[Portal::createPipelines][Portal::drawWorlds]") {
    const auto note = readLesson(chapter, "The depth test");
    INFO("Inside the portal, the nearest of the far boxes has to win, or else the sky. Neither the portal's "
         "own depth nor that of a near box behind it may hide them.");
    expect(showsWorlds(ordinaryRun(), 20, "18_through_portal", Part::throughPortal));
}

TEST_CASE("what is in front of the portal hides it", "[Portal::createPipelines][Portal::drawWorlds]") {
    const auto note = readLesson(chapter, "The depth test");
    INFO("The near half of the gold beam is in front of the portal.");
    expect(showsWorlds(ordinaryRun(), 20, "18_before_portal", Part::beforePortal));
    expect(frameIsSteady(ordinaryRun()));
}

TEST_CASE("the portal works from the side, and does not exist from behind",
          "[Portal::createPipelines][Portal::drawWorlds]") {
    const auto note = readLesson(chapter, "The stencil test");
    for (const int yaw : {-50, 160}) {
        INFO("With --yaw " << yaw << ':');
        expect(showsWorlds(viewFrom(yaw), yaw, "18_portal-" + shown(yaw)));
    }
}

} // namespace
} // namespace steps::test
