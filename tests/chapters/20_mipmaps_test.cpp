#include "10_buffers/buffer.hpp"
#include "11_images/blit.hpp"
#include "20_mipmaps/floor.hpp"
#include "20_mipmaps/transition.hpp"
#include "drawing.hpp"
#include "oracles/rays.hpp"
#include "oracles/sampling.hpp"
#include "with_gpu.hpp"

#include <cstring>

namespace steps::test {
namespace {

constexpr const char* chapter = "20_mipmaps";
constexpr Viewer viewer{.yaw = 20, .pitch = 15, .distance = 4};

/// Every level of an sRGB texture that is made by this method.
std::vector<Picture> levelsOf(const Gpu& gpu, const Picture& top, MipMethod method) {
    const Texture texture = createMipmappedTexture(gpu, toTexels(top, vk::Format::eR8G8B8A8Srgb), method);
    constexpr ImageUse copySource{vk::PipelineStageFlagBits2::eCopy, vk::AccessFlagBits2::eTransferRead,
                                  vk::ImageLayout::eTransferSrcOptimal};
    std::vector<Picture> levels;
    for (std::uint32_t level = 0; level < texture.image.levels; ++level) {
        Picture picture{std::max(top.width >> level, 1U), std::max(top.height >> level, 1U), {}};
        picture.bytes.resize(std::size_t{4} * picture.width * picture.height);
        const auto copy = [&](const vk::raii::CommandBuffer& commands, vk::Buffer buffer) {
            constexpr auto color = vk::ImageAspectFlagBits::eColor;
            recordBarrier(commands,
                          transition(*texture.image.handle, {color, level, 1, 0, 1}, sampled, copySource));
            commands.copyImageToBuffer(
                *texture.image.handle, copySource.layout, buffer,
                vk::BufferImageCopy{.imageSubresource = {color, level, 0, 1},
                                    .imageExtent = {picture.width, picture.height, 1}});
        };
        std::memcpy(picture.bytes.data(), readBack(gpu, picture.bytes.size(), copy).data(),
                    picture.bytes.size());
        levels.push_back(std::move(picture));
    }
    return levels;
}

/// The mean light in a rectangle of texture coordinates, from a grid of points.
Vec meanLight(const Picture& texture, Vec corner, Vec size, int across, int down) {
    Vec sum;
    for (int row = 0; row < down; ++row) {
        for (int column = 0; column < across; ++column) {
            const Vec point = corner + size * Vec{(column + 0.5) / across, (row + 0.5) / down};
            sum = sum + sample(texture, point.x, point.y, {}).light;
        }
    }
    return 1.0 / (across * down) * sum;
}

TEST_CASE("a chain ends at 1x1, and no side reaches 0") {
    const auto note = readLesson(chapter, "The sizes of the levels");
    CHECK(levelCount({1, 1}) == 1);
    CHECK(levelCount({255, 2}) == 8);
    CHECK(levelCount({256, 256}) == 9);
    CHECK(levelCount({256, 1553}) == 11);
    CHECK(levelExtent({256, 1553}, 1) == vk::Extent2D{128, 776});
    CHECK(levelExtent({256, 1553}, 9) == vk::Extent2D{1, 3});
    CHECK(levelExtent({1553, 256}, 10) == vk::Extent2D{1, 1});
}

TEST_CASE("half black and half white gives 188") {
    const auto note = readLesson(chapter, "Where blits will not do");
    const MipMethod method = GENERATE(MipMethod::blits, MipMethod::cpu);
    withGpu([&](const Gpu& gpu, Window&) {
        const Picture halves{2, 1, {0, 0, 0, 0, 255, 255, 255, 255}};
        // Alpha is no light, and is not encoded.
        CHECK(matchesPicture(levelsOf(gpu, halves, method).at(1), {1, 1, {188, 188, 188, 128}}, "20_halves"));
    });
}

TEST_CASE("each level is the one before, averaged in linear light") {
    const auto note = readLesson(chapter, "A chain of blits");
    const MipMethod method = GENERATE(MipMethod::blits, MipMethod::cpu);
    const Picture top = GENERATE(noisePicture(1, 1), noisePicture(16, 16), noisePicture(5, 23));
    withGpu([&](const Gpu& gpu, Window&) {
        const std::vector<Picture> levels = levelsOf(gpu, top, method);
        CHECK(levels.front().bytes == top.bytes);
        CHECK(levels.back().bytes.size() == 4);
        for (std::size_t level = 1; level < levels.size(); ++level) {
            const Picture& source = levels[level - 1];
            const Vec size{1.0 / levels[level].width, 1.0 / levels[level].height};
            // A blit takes one filtered sample at the center. The CPU takes all that the texel covers.
            const Scene expected = [&](double x, double y) {
                return method == MipMethod::blits
                           ? sample(source, x * size.x, y * size.y, {.linear = true}).light
                           : meanLight(source, size * Vec{x - 0.5, y - 0.5}, size,
                                       static_cast<int>(source.width), static_cast<int>(source.height));
            };
            // A GPU may place its sample with as few as 4 bits between texels.
            const Slack slack =
                method == MipMethod::blits ? Slack{.reach = 1.0 / 32, .channel = 2} : Slack{.reach = 0};
            CHECK(matchesScene(levels[level], expected, "20_level-" + std::to_string(level), slack));
        }
    });
}

/// Where a pixel's ray meets the floor, in copies of a square texture. It is nothing for the sky.
std::optional<Vec> floorAt(const Picture& picture, double x, double y) {
    const Ray ray = viewer.rayThrough(picture, x, y);
    const Vec point = ray.from - ray.from.y / ray.along.y * ray.along;
    const bool onFloor = ray.along.y < 0 && std::max(std::abs(point.x), std::abs(point.z)) < 200;
    return onFloor ? std::optional{Vec{point.x / 2, point.z / 2}} : std::nullopt;
}

constexpr Vec skyLight{0.3, 0.55, 0.9};

/// Runs the chapter with a picture of the test's own.
Run drawFloorWith(const Picture& texture, Words flags) {
    const TemporaryFolder folder;
    writePng(folder.path() / "floor.png", texture);
    flags.insert(flags.end(), {"--texture", (folder.path() / "floor.png").string()});
    return draw(chapter, flags);
}

TEST_CASE("without mipmaps, each pixel filters the first level") {
    const auto note = readLesson(chapter, "The level of detail");
    const Picture texture = noisePicture(4, 4);
    const Run run = drawFloorWith(texture, {"--mipmaps", "off"});
    const Scene scene = [&](double x, double y) {
        if (y > 25 && y < 33) {
            return lightAt(run.picture(), x,
                           y); // At the horizon, where a pixel spans whole copies, any color goes.
        }
        const std::optional<Vec> place = floorAt(run.picture(), x, y);
        return place ? sample(texture, place->x, place->y, {true, Outside::repeat}).light : skyLight;
    };
    CHECK(matchesScene(run.picture(), scene, "20_first_level", {.channel = 2}));
}

TEST_CASE("with mipmaps, fine checks fade to their mean") {
    const auto note = readLesson(chapter, "The level of detail");
    // So fine that even the nearest pixel is past the first level.
    Picture checks{512, 512, {}};
    for (int index = 0; index < 512 * 512; ++index) {
        const std::uint8_t value = (index + index / 512) % 2 == 0 ? 0 : 255;
        checks.bytes.insert(checks.bytes.end(), {value, value, value, 255});
    }
    const Words flags =
        GENERATE(Words{}, Words{"--cpu-mipmaps"}, Words{"--float"}, Words{"--float", "--simulate", "mobile"});
    Words withoutAnisotropy = flags;
    withoutAnisotropy.insert(withoutAnisotropy.end(), {"--anisotropy", "off"});
    const Run run = drawFloorWith(checks, withoutAnisotropy);
    const Scene scene = [&](double x, double y) {
        return floorAt(run.picture(), x, y) ? gray(0.5) : skyLight;
    };
    CHECK(matchesScene(run.picture(), scene, "20_mean", {.channel = 2}));
    // Levels come from blits, except where that was ruled out.
    bool onCpu = !flags.empty();
    if (flags == Words{"--float"}) {
        withGpu([&](const Gpu& gpu, Window&) {
            onCpu = !(formatFeatures(gpu, vk::Format::eR32G32B32A32Sfloat, vk::ImageTiling::eOptimal) &
                      vk::FormatFeatureFlagBits::eSampledImageFilterLinear);
        });
    }
    CHECK(run.trace.count("vkCmdBlitImage") == (onCpu ? 0 : 9));
    CHECK_THAT(run.outcome.out,
               containsText(onCpu ? "10 levels, made on the CPU" : "10 levels, made by blits"));
}

TEST_CASE("the level is the logarithm of how many texels a pixel steps over") {
    const auto note = readLesson(chapter, "The level of detail");
    Picture black = noisePicture(256, 256);
    for (std::size_t index = 0; index < black.bytes.size(); ++index) {
        black.bytes[index] = index % 4 == 3 ? 255 : 0;
    }
    const Run run = drawFloorWith(black, {"--show-levels", "on", "--anisotropy", "off"});
    const Picture& picture = run.picture();
    const std::array<Vec, 6> tints{{{1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 1, 1}, {0, 0, 1}, {1, 0, 1}}};
    const Oracle oracle = [&](std::uint32_t column, std::uint32_t row) -> std::optional<Pixel> {
        // A GPU takes its differences within squares of 2x2 pixels.
        const double x = (column & ~1U) + 0.5;
        const double y = (row & ~1U) + 0.5;
        const std::optional<Vec> here = floorAt(picture, x, y - 4) ? floorAt(picture, x, y) : std::nullopt;
        if (!here) {
            return std::nullopt;
        }
        const double step = std::max(length(floorAt(picture, x + 1, y).value() - *here),
                                     length(floorAt(picture, x, y + 1).value() - *here));
        const double level = std::log2(256 * step);
        // A GPU may estimate the step, so only those pixels count whose level is nearly whole.
        if (level > 8 || std::abs(level - std::round(level)) > 0.1) {
            return std::nullopt;
        }
        const Vec light = 0.5 * tints.at(static_cast<std::size_t>(std::lround(level)) % 6);
        return srgbPixel(light.x, light.y, light.z);
    };
    CHECK(matchesOracle(picture, oracle, "20_levels"));
}

TEST_CASE("anisotropy keeps the distance sharper, on a GPU that has it") {
    const auto note = readLesson(chapter, "Anisotropy");
    const Run sharp = draw(chapter);
    const Run blurred = draw(chapter, {"--anisotropy", "off"});
    CHECK(roughness(sharp.picture(), 0, 40, 200, 20) > 1.5 * roughness(blurred.picture(), 0, 40, 200, 20));
    CHECK(frameIsSteady(sharp));
    // GPUs differ in how they estimate the level, which moves the blur.
    CHECK(matchesStored(blurred, chapter, 16));

    const Run without = draw(chapter, {"--simulate", "minimum"});
    CHECK_THAT(without.outcome.err, containsText("lacks samplerAnisotropy"));
    CHECK(matchesPicture(without.picture(), blurred.picture(), "20_without_anisotropy", {.channel = 0}));
}

TEST_CASE("a tall picture gets all of its levels") {
    const auto note = readLesson(chapter, "The sizes of the levels");
    const Run run = drawFloorWith(noisePicture(256, 1553), {});
    CHECK_THAT(run.outcome.out, containsText("256x1553 in R8G8B8A8Srgb: 11 levels"));
}

} // namespace
} // namespace steps::test
