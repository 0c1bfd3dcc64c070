#include "drawing.hpp"
#include "oracles/rays.hpp"
#include "support/srgb.hpp"

#include <set>

namespace steps::test {
namespace {

constexpr const char* chapter = "21_image_views";

/// The sky that the chapter paints, as a function of the direction.
Vec evening(Vec toward) {
    const Vec direction = unit(toward);
    const Vec up{direction.x, std::abs(direction.y), direction.z};
    const double sunward = std::max(dot(up, unit({-4, 4, -13})), 0.0);
    Vec light = mix({1, 0.42, 0.12}, {0.02, 0.1, 0.45}, std::sqrt(up.y)) +
                (0.5 * std::pow(sunward, 40) + 2 * smoothStep(0.998, 0.9987, sunward)) * Vec{1, 0.7, 0.3};
    const Vec overhead = 1 / (up.y + 0.2) * up;
    const double cloud =
        std::sin(1.3 * overhead.x + 2 * std::sin(2.1 * overhead.z)) * std::sin(3.7 * overhead.z + overhead.x);
    light = mix(light, {0.95, 0.45, 0.4}, smoothStep(0.4, 1.2, cloud) * smoothStep(0.1, 0.4, up.y));
    const double around = std::atan2(up.x, up.z);
    const double ridge =
        0.09 + 0.045 * std::sin(5 * around) + 0.025 * std::sin(13 * around) + 0.008 * std::sin(37 * around);
    if (up.y < ridge) {
        light = mix({0.12, 0.05, 0.1}, {0.03, 0.02, 0.07}, up.y / ridge);
    }
    light = {std::min(light.x, 1.0), std::min(light.y, 1.0), std::min(light.z, 1.0)};
    return direction.y < 0 ? light * Vec{0.3, 0.4, 0.5} : light;
}

Viewer lookFrom(double yaw, double pitch, double distance) {
    return {.yaw = yaw, .pitch = pitch, .distance = distance, .fieldOfView = 60};
}

/// The sky is filtered from small levels, so a pixel may hold any of the light within two pixels of it.
constexpr Slack filtered{.reach = 2, .channel = 3};

/// From so far away, the balls are specks in the middle.
Verdict showsSky(double yaw, double pitch, Words flags, const std::function<Vec(Vec)>& recolor,
                 const std::string& name) {
    flags.insert(flags.end(), {"--yaw", std::to_string(yaw), "--pitch", std::to_string(pitch), "--distance",
                               "400", "--size", "160x100"});
    const Run run = draw(chapter, flags);
    const Scene scene = [&](double x, double y) {
        return std::hypot(x - 80, y - 50) < 1.5
                   ? lightAt(run.picture(), x, y)
                   : recolor(evening(lookFrom(yaw, pitch, 400).rayThrough(run.picture(), x, y).along));
    };
    return matchesScene(run.picture(), scene, name, filtered);
}

TEST_CASE("the cube shows the right part of the sky in every direction") {
    const auto note = readLesson(chapter, "Cubes");
    const auto [yaw, pitch] =
        GENERATE(std::pair{45, -10}, std::pair{225, 10}, std::pair{10, -70}, std::pair{100, 70});
    CHECK(showsSky(yaw, pitch, {}, std::identity{}, "21_sky-" + std::to_string(yaw)));
}

TEST_CASE("a view can swap channels, and can leave the bytes undecoded") {
    const auto note = readLesson(chapter, "Another format, other channels");
    CHECK(showsSky(
        8, -4, {"--swizzle", "on"}, [](Vec light) { return Vec{light.z, light.y, light.x}; }, "21_swizzle"));
    const auto undecoded = [](Vec light) {
        return Vec{srgbByte(light.x) / 255.0, srgbByte(light.y) / 255.0, srgbByte(light.z) / 255.0};
    };
    CHECK(showsSky(8, -4, {"--srgb", "off"}, undecoded, "21_unorm"));
}

TEST_CASE("a GPU that cannot swizzle says so, and keeps the colors") {
    const auto note = readLesson(chapter, "Another format, other channels");
    const MadeUpGpu gpu{"portability = true\nwithout_features = [\"imageViewFormatSwizzle\"]"};
    const Run run = draw(chapter, {"--swizzle", "on", "--simulate", gpu.file()});
    CHECK_THAT(run.outcome.err, containsText("lacks imageViewFormatSwizzle"));
    CHECK(matchesPicture(run.picture(), draw(chapter).picture(), "21_no_swizzle", {.channel = 0}));
}

TEST_CASE("a ball shows the sky where each ray bounces to") {
    const auto note = readLesson(chapter, "Cubes");
    const Run run = draw(chapter, {"--level-ranges", "off", "--distance", "1.7", "--size", "160x160"});
    const Scene scene = [&](double x, double y) {
        // Toward its rim, the ball squeezes the sky, and its flat triangles show.
        if (std::hypot(x - 80, y - 80) > 40) {
            return lightAt(run.picture(), x, y);
        }
        const Ray ray = lookFrom(8, -4, 1.7).rayThrough(run.picture(), x, y);
        const Vec along = unit(ray.along);
        const Vec closest = ray.from - dot(ray.from, along) * along;
        const Vec normal = unit(closest - std::sqrt(0.725 * 0.725 - dot(closest, closest)) * along);
        return 0.9 * evening(along - 2 * dot(along, normal) * normal);
    };
    CHECK(matchesScene(run.picture(), scene, "21_ball", filtered));
}

TEST_CASE("the layers are the faces +x, -x, +y, -y, +z and -z") {
    const auto note = readLesson(chapter, "Layers");
    const Run run = draw(chapter, {"--show-layers", "on", "--yaw", "0", "--pitch", "0", "--size", "400x300"});
    // For each face: its center, and the directions in which u and v grow. They are from the specification.
    const std::array<std::array<Vec, 3>, 6> faces{{{{{1, 0, 0}, {0, 0, -1}, {0, -1, 0}}},
                                                   {{{-1, 0, 0}, {0, 0, 1}, {0, -1, 0}}},
                                                   {{{0, 1, 0}, {1, 0, 0}, {0, 0, 1}}},
                                                   {{{0, -1, 0}, {1, 0, 0}, {0, 0, -1}}},
                                                   {{{0, 0, 1}, {1, 0, 0}, {0, -1, 0}}},
                                                   {{{0, 0, -1}, {-1, 0, 0}, {0, -1, 0}}}}};
    const Scene scene = [&](double x, double y) {
        const Ray ray = lookFrom(0, 0, 3.9).rayThrough(run.picture(), x, y);
        for (int face = 0; face < 6 && y > 200; ++face) {
            if (const std::optional<Hit> hit =
                    hitBox(ray, {{0.8 * (face - 2.5), -1.3, 0}, {0.75, 0.75, 0}})) {
                const auto& [center, across, down] = faces.at(face);
                return evening(center + (2 * hit->u - 1) * across + (2 * hit->v - 1) * down);
            }
        }
        return lightAt(run.picture(), x, y);
    };
    CHECK(matchesScene(run.picture(), scene, "21_layers", filtered));
}

TEST_CASE("views that start at a small level give duller reflections of the one image") {
    const auto note = readLesson(chapter, "A range of levels");
    const Run run = draw(chapter, {"--size", "480x360"});
    const Run sharp = draw(chapter, {"--size", "480x360", "--level-ranges", "off"});
    CHECK(roughness(run.picture(), 75, 150, 60, 60) == roughness(sharp.picture(), 75, 150, 60, 60));
    CHECK(roughness(run.picture(), 210, 150, 60, 60) < 0.7 * roughness(sharp.picture(), 210, 150, 60, 60));
    CHECK(roughness(run.picture(), 345, 150, 60, 60) < 0.5 * roughness(sharp.picture(), 345, 150, 60, 60));
    CHECK(matchesStored(draw(chapter), chapter, 8));

    const Value sky = run.trace.first("vkCreateImage")["image"];
    std::set<std::uint64_t> firstLevels;
    for (const Call& view : run.trace.all("vkCreateImageView").with("image", sky)) {
        if (view["viewType"] == "VK_IMAGE_VIEW_TYPE_CUBE") {
            firstLevels.insert(view["subresourceRange"]["baseMipLevel"].integer());
        }
    }
    CHECK(firstLevels == std::set<std::uint64_t>{0, 6, 8});
    CHECK(frameIsSteady(run));
}

} // namespace
} // namespace steps::test
