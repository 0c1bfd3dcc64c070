#include "challenge/lut.hpp"
#include "drawing.hpp"
#include "oracles/rays.hpp"
#include "support/barriers.hpp"
#include "support/srgb.hpp"
#include "with_gpu.hpp"

namespace steps::test {
namespace {

constexpr const char* chapter = "19_textures";

/// A point of the table counts fully at its own place, and not at all at its neighbor's.
Vec grade(const ColorTable& table, Vec color) {
    const auto weight = [](double amount, std::size_t point, std::uint32_t points) {
        return std::max(
            1 - std::abs(std::clamp(amount, 0.0, 1.0) * (points - 1) - static_cast<double>(point)), 0.0);
    };
    const vk::Extent3D size = table.size;
    Vec sum;
    for (std::size_t point = 0; point < table.bytes.size() / 4; ++point) {
        const double share = weight(color.x, point % size.width, size.width) *
                             weight(color.y, point / size.width % size.height, size.height) *
                             weight(color.z, point / size.width / size.height, size.depth);
        if (share > 0) {
            sum = sum + share * Vec{lightOf(table.bytes[4 * point]), lightOf(table.bytes[4 * point + 1]),
                                    lightOf(table.bytes[4 * point + 2])};
        }
    }
    return sum;
}

Verdict showsGradedCube(std::uint32_t points, int yaw, int pitch) {
    const Run run = draw("19_textures_challenge", {"--size", "120x90", "--points", shown(points), "--yaw",
                                                   shown(yaw), "--pitch", shown(pitch)});
    const Viewer viewer{
        .yaw = static_cast<double>(yaw), .pitch = static_cast<double>(pitch), .distance = 3.6};
    const ColorTable table = sunsetTable(points);
    const std::array<Box, 2> cubes{{{{-0.8, 0, 0}, gray(1)}, {{0.8, 0, 0}, gray(1)}}};
    const Scene scene = [&](double x, double y) {
        const Ray ray = viewer.rayThrough(run.picture(), x, y);
        const std::optional<Hit> hit = hitNearest(ray, cubes);
        if (!hit) {
            return nightLight;
        }
        const Vec place = ray.from + hit->depth * ray.along;
        return place.x > 0 ? grade(table, place - cubes[1].center + gray(0.5))
                           : place - cubes[0].center + gray(0.5);
    };
    // A GPU may decode sRGB and weigh texels with as few as 8 bits.
    return matchesScene(run.picture(), scene, "19_graded-" + shown(points), {.channel = 2});
}

TEST_CASE("the table becomes a 3D image that is ready to be sampled", "[createLut]") {
    const auto note = readLesson(chapter, "The image");
    withGpu([](const Gpu& gpu, Window&) {
        const Lut lut = createLut(gpu, sunsetTable(3));
        const Trace trace = traceSoFar();
        const Call view = trace.last("vkCreateImageView");
        const Call image = trace.with("image", view["image"]).first("vkCreateImage");
        require(isEqual("the imageType", image["imageType"].text(), "VK_IMAGE_TYPE_3D"));
        const Value extent = image["extent"];
        expect(isEqual(
            "the image's width, height and depth, for a table of 5x4x3",
            std::vector{extent["width"].number(), extent["height"].number(), extent["depth"].number()},
            std::vector{5.0, 4.0, 3.0}));
        expect(isEqual("the viewType", view["viewType"].text(), "VK_IMAGE_VIEW_TYPE_3D"));
        const std::string format = view["format"].text();
        expect(compared(!format.starts_with("VK_FORMAT_R8G8B8A8") || format.ends_with("SRGB"),
                        "the view's format, which has to decode the bytes before they are mixed",
                        "VK_FORMAT_R8G8B8A8_SRGB", format));
        expectBarrier(trace.after(trace.last("vkCmdCopyBufferToImage")),
                      {.what = "between the copy and a fragment shader's read",
                       .resource = view["image"],
                       .first = copyWrite,
                       .second = useOf(sampled)});
    });
}

TEST_CASE("each color is looked up between the table's points", "[createLut][lookUp]") {
    const auto note = readLesson(chapter, "From a fragment to a texel");
    INFO("The right cube shows the table. Its corners are the table's corner points, whose values lie at the "
         "centers of their texels, and the filter is linear.");
    require(showsGradedCube(2, 30, 25));
    INFO("Now the table is larger, and the camera looks at the other three sides.");
    require(showsGradedCube(4, -160, -25));
}

} // namespace
} // namespace steps::test
