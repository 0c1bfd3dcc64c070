#include "07_commands/commands.hpp"
#include "11_images/transfer.hpp"
#include "27_storage_buffers/storage.hpp"
#include "38_compute_patterns/bloom.hpp"
#include "38_compute_patterns/breadcrumbs.hpp"
#include "38_compute_patterns/exposure.hpp"
#include "38_compute_patterns/harbor.hpp"
#include "common/error.hpp"
#include "common/glm.hpp"
#include "drawing.hpp"
#include "subgroup_sizes.hpp"
#include "support/barriers.hpp"

#include <fmt/format.h>
#include <glm/gtc/packing.hpp>

#include <bit>
#include <cstring>
#include <random>

namespace steps::test {
namespace {

constexpr const char* chapter = "38_compute_patterns";
constexpr const char* effects = "38_compute_patterns-effects";
constexpr const char* debugging = "38_compute_patterns-debugging";

using Numbers = std::vector<std::uint32_t>;

/// More than 128 blocks, so that the second pass has to carry.
constexpr std::uint32_t manyBlocks = 128 * 130 + 5;

Buffer uploadNumbers(const Gpu& gpu, Numbers numbers) {
    numbers.resize(std::max<std::size_t>(numbers.size(), 1), 99);
    return uploadBuffer(gpu, std::as_bytes(std::span{numbers}), vk::BufferUsageFlagBits::eStorageBuffer,
                        computing);
}

void requireRightSums(const Gpu& gpu, GroupMethod method, const Numbers& counts) {
    for (const std::uint32_t count : counts) {
        // Small numbers make a failure easy to read, and large ones wrap around.
        std::mt19937 random{count};
        Numbers values(count);
        std::ranges::generate(
            values, [&] { return static_cast<std::uint32_t>(count <= 1000 ? 1 + random() % 9 : random()); });
        const Buffer buffer = uploadNumbers(gpu, values);
        const Scan scan{gpu, buffer, count, method};
        runOnce(gpu, [&](const vk::raii::CommandBuffer& commands) { scan.record(commands); });
        const Numbers sums = downloadWords(gpu, scan.sums(), computing);
        require(isEqual("the number of sums", sums.size(), count + 1));

        std::uint32_t at = 0;
        std::uint32_t expected = 0;
        while (at < count && sums[at] == expected) {
            expected += values[at++];
        }
        require(isEqual(fmt::format("the sum of the first {} of {} values", at, count), sums[at], expected));
    }
}

/// An HDR image on the CPU. A read outside it takes the nearest pixel.
struct Light {
    int width = 0;
    int height = 0;
    std::vector<Vec> pixels;

    Light(vk::Extent2D extent, const std::function<Vec(int x, int y)>& paint)
        : width{static_cast<int>(extent.width)}, height{static_cast<int>(extent.height)} {
        for (int index = 0; index < width * height; ++index) {
            pixels.push_back(paint(index % width, index / width));
        }
    }
    [[nodiscard]] vk::Extent2D extent() const {
        return {static_cast<std::uint32_t>(width), static_cast<std::uint32_t>(height)};
    }
    [[nodiscard]] Vec at(int x, int y) const {
        const int index = std::clamp(y, 0, height - 1) * width + std::clamp(x, 0, width - 1);
        return pixels[static_cast<std::size_t>(index)];
    }
};

Texture uploadLight(const Gpu& gpu, const Light& light) {
    std::vector<glm::vec4> texels(light.pixels.size());
    std::ranges::transform(light.pixels, texels.begin(), [](Vec v) { return glm::vec4{v.x, v.y, v.z, 1}; });
    Image image =
        createImage(gpu, {.format = vk::Format::eR32G32B32A32Sfloat,
                          .extent = light.extent(),
                          .usage = vk::ImageUsageFlagBits::eSampled | vk::ImageUsageFlagBits::eTransferDst});
    uploadLayer(gpu, image, 0, std::as_bytes(std::span{texels}), sampledByShaders);
    vk::raii::ImageView view = createView(gpu, image);
    return {.image = std::move(image), .view = std::move(view)};
}

Light downloadLight(const Gpu& gpu, const Image& image) {
    const std::vector<std::byte> bytes =
        downloadLayer(gpu, image, 0, {.stages = sampledByShaders.stages, .layout = sampled.layout});
    return {image.extent, [&](int x, int y) {
                std::uint64_t halves = 0;
                std::memcpy(&halves, &bytes[8 * (std::size_t{image.extent.width} * y + x)], 8);
                const glm::vec4 texel = glm::unpackHalf4x16(halves);
                return Vec{texel.x, texel.y, texel.z};
            }};
}

/// Each pixel's place on the histogram's scale, in whole bins and in rising order.
std::vector<int> sortedBins(const Light& light) {
    std::vector<int> bins;
    for (const Vec pixel : light.pixels) {
        const double luminance = dot(pixel, {0.2126, 0.7152, 0.0722});
        int bin = 0;
        while (bin < 127 && luminance >= std::exp2(-16 + (bin + 1) / 4.0)) {
            ++bin;
        }
        bins.push_back(bin);
    }
    std::ranges::sort(bins);
    return bins;
}

double levelOf(const Light& light, std::size_t percentile) {
    const std::vector<int> bins = sortedBins(light);
    const auto chosen = bins.begin() + static_cast<std::ptrdiff_t>((bins.size() - 1) * percentile / 100);
    const auto same = std::ranges::equal_range(bins, *chosen);
    const double within =
        (static_cast<double>(chosen - same.begin()) + 0.5) / static_cast<double>(same.size());
    return -16 + (*chosen + within) / 4;
}

/// It blurs in both directions at once, unlike the shader.
Light glowOf(const Light& scene, double level) {
    const vk::Extent2D quarter{(scene.extent().width + 3) / 4, (scene.extent().height + 3) / 4};
    const auto excess = [&](double light) {
        return std::clamp(0.18 * light / std::exp2(level) - 1, 0.0, 256.0);
    };
    const Light bright{quarter, [&](int x, int y) {
                           Vec sum;
                           for (int index = 0; index < 16; ++index) {
                               const Vec pixel = scene.at(4 * x + index / 4, 4 * y + index % 4);
                               sum = sum + Vec{excess(pixel.x), excess(pixel.y), excess(pixel.z)};
                           }
                           return 1.0 / 16 * sum;
                       }};
    return {quarter, [&](int x, int y) {
                Vec sum;
                double weights = 0;
                for (int index = 0; index < 25 * 25; ++index) {
                    const int right = index % 25 - 12;
                    const int down = index / 25 - 12;
                    const double weight = std::exp(-(right * right + down * down) / (2.0 * 4 * 4));
                    sum = sum + weight * bright.at(x + right, y + down);
                    weights += weight;
                }
                return 1 / weights * sum;
            }};
}

/// Measures `light` for one frame, and returns the level.
float measure(const Gpu& gpu, AutoExposure& exposure, const Light& light, std::uint32_t percentile,
              float mostChange) {
    const Texture scene = uploadLight(gpu, light);
    exposure.watch(*scene.view, light.extent());
    runOnce(gpu, [&](const vk::raii::CommandBuffer& commands) {
        exposure.record(commands, percentile, mostChange);
    });
    return std::bit_cast<float>(downloadWords(gpu, exposure.level(), computing).at(0));
}

/// Every bin's middle, where rounding cannot change the bin, and then light beyond both ends of the scale.
Light everyBrightness() {
    return {{37, 21}, [](int x, int y) {
                if (y == 20) {
                    return gray(std::array{0.0, -3.0, 1e-20, 1e20}.at(x % 4));
                }
                const double luminance = std::exp2(-16 + ((y * 37 + x) % 128 + 0.5) / 4);
                return x % 2 == 0 ? gray(luminance) : Vec{0, 0, luminance / 0.0722};
            }};
}

void requireRightHistograms(const Gpu& gpu) {
    AutoExposure exposure{gpu, GroupMethod::sharedMemory};
    for (const Light& light : {Light{{1, 1}, [](int, int) { return gray(3); }},
                               Light{{64, 24}, [](int, int) { return gray(0.3); }}, everyBrightness()}) {
        measure(gpu, exposure, light, 50, 0);
        const Numbers counts = downloadWords(gpu, exposure.histogram(), computing);
        const std::vector<int> bins = sortedBins(light);
        for (int bin = 0; bin < 128; ++bin) {
            require(isEqual(fmt::format("the count in bin {}, for {} pixels", bin, shown(light.extent())),
                            counts.at(bin), std::ranges::count(bins, bin)));
        }
    }
}

void requireRightGlow(const Gpu& gpu, vk::Extent2D extent) {
    // Lamps lie on both borders, and on both sides of where two workgroups meet.
    const Light light{extent, [](int x, int y) {
                          return (7 * x + 13 * y) % 61 == 0 ? Vec{900.0 + x, 40.0 + 4 * y, 1e6} : gray(4);
                      }};
    const Texture scene = uploadLight(gpu, light);
    const Buffer level = uploadNumbers(gpu, {std::bit_cast<std::uint32_t>(1.0f)});
    Bloom bloom{gpu, level};
    bloom.watch(*scene.view, extent);
    runOnce(gpu, [&](const vk::raii::CommandBuffer& commands) { bloom.record(commands); });

    const Light actual = downloadLight(gpu, bloom.glow().image);
    const Light expected = glowOf(light, 1);
    require(isEqual("the size of the glow", actual.extent(), expected.extent()));
    for (int index = 0; index < expected.width * expected.height; ++index) {
        const int x = index % expected.width;
        const int y = index / expected.width;
        for (const auto& [name, channel] :
             {std::pair{"red", &Vec::x}, {"green", &Vec::y}, {"blue", &Vec::z}}) {
            // Each of three passes rounds to 11 bits.
            const double wanted = expected.at(x, y).*channel;
            const double tolerance = 0.004 * wanted + 1e-4;
            if (!(std::abs(actual.at(x, y).*channel - wanted) <= tolerance)) {
                require(isNear(
                    fmt::format("the {} at {}, {} in a glow of {}", name, x, y, shown(actual.extent())),
                    actual.at(x, y).*channel, wanted, tolerance));
            }
        }
    }
}

TEST_CASE("a scan is three dispatches, each after a barrier", "[Scan::record]") {
    const auto note = readLesson(chapter, "A prefix sum over a whole buffer");
    withGpuAlone([](const Gpu& gpu) {
        const Buffer values = uploadNumbers(gpu, Numbers(300));
        const Call upload = traceSoFar().last("*");
        const Scan scan{gpu, values, 300, GroupMethod::sharedMemory};
        const Value blocks = traceSoFar().after(upload).first("vkCreateBuffer")["buffer"];
        recordOnce(createCommands(gpu).buffer, [&](const vk::raii::CommandBuffer& commands) {
            scan.record(commands);
            const Trace calls = traceSoFar().after(upload);
            const Trace passes = calls.all("vkCmdDispatch");
            require(isEqual("the number of dispatches", passes.size(), 3));
            for (std::size_t pass = 0; pass < 3; ++pass) {
                expect(isEqual(fmt::format("the workgroups of pass {}, for 300 values", pass + 1),
                               passes[pass]["groupCountX"].integer(), pass == 1 ? 1 : 3));
            }
            const Use write{VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT, VK_ACCESS_2_SHADER_STORAGE_WRITE_BIT};
            const Use read{write.stages, VK_ACCESS_2_SHADER_STORAGE_READ_BIT};
            expect(isPrevented(calls.before(passes[0]),
                               {"between the shader that writes the values and the first pass",
                                traceSoFar().last("vkCmdCopyBuffer")["dstBuffer"], write, read}));
            expect(isPrevented(calls.between(passes[0], passes[1]),
                               {"between the first pass and the second", blocks, write, useOf(computing)}));
            expect(isPrevented(calls.between(passes[1], passes[2]),
                               {"between the second pass and the third", blocks, write, read}));
        });
    });
}

TEST_CASE("a scan in shared memory is right, and has no race", "[shared-scan][Scan::record]") {
    const auto note = readLesson(chapter, "A prefix sum in shared memory");
    withProfile("discrete", [](const Gpu& gpu) {
        requireRightSums(gpu, GroupMethod::sharedMemory, {1, 0, 128, 129, manyBlocks});
    });
}

TEST_CASE("a scan with subgroups is right, and has no race", "[subgroup-scan]") {
    const auto note = readLesson(chapter, "Subgroups of any size");
    withProfile(GENERATE("discrete", "mobile"), [](const Gpu& gpu) {
        requireRightSums(gpu, GroupMethod::subgroups, {1, 0, 128, 129, manyBlocks});
    });
}

TEST_CASE("a scan is right with subgroups of 16", "[subgroup-scan]") {
    const auto note = readLesson(chapter, "Subgroups of any size");
    withSubgroupsOf(16, [](const Gpu& gpu) { requireRightSums(gpu, GroupMethod::subgroups, {manyBlocks}); });
}

TEST_CASE("both methods scan 0, 1 and a million values at each subgroup size") {
    withSubgroupsOf(GENERATE(4U, 8U, 16U), [](const Gpu& gpu) {
        for (const GroupMethod method : {GroupMethod::sharedMemory, GroupMethod::subgroups}) {
            requireRightSums(gpu, method, {0, 1, 1'000'000});
        }
    });
}

TEST_CASE("a scan stays within its buffers under GPU-assisted validation") {
    const auto note = readLesson(debugging, "GPU-assisted validation");
    const Run run = runChapter(chapter, {"--scan", "1000", "--simulate", "assisted"});
    CHECK(run.clean());
    CHECK_THAT(run.outcome.out, containsText("ms, correct"));
    CHECK(run.trace.count("vkCreateComputePipelines") >= 2);
}

TEST_CASE("a GPU with no subgroup arithmetic uses shared memory, and says so") {
    using enum vk::SubgroupFeatureFlagBits;
    CHECK(chooseGroupMethod({.supportedOperations = eBasic | eBallot}) == GroupMethod::sharedMemory);
    CHECK(chooseGroupMethod({.supportedOperations = eBasic | eArithmetic}) == GroupMethod::subgroups);
    const Run run = draw(chapter, {"--size", "32x24", "--simulate", "minimum"});
    CHECK_THAT(run.outcome.err, containsText("lacks subgroup arithmetic"));
}

TEST_CASE("counts and percentiles that are too large are refused") {
    withGpuAlone([](const Gpu& gpu) {
        const Buffer values = uploadNumbers(gpu, Numbers(10));
        CHECK(throwsOn<Error>(
            "11 values of 10", [&] { return Scan{gpu, values, 11, GroupMethod::sharedMemory}; },
            "at most 10"));
    });
    CHECK(runChapter(chapter, {"--scan", "8388481"}).exitedWith(2));
    CHECK(runChapter(chapter, {"--percentile", "101"}).exitedWith(2));
}

TEST_CASE("the histogram counts each pixel once, and has no race", "[histogram]") {
    const auto note = readLesson(effects, "A histogram with atomics");
    withProfile("discrete", requireRightHistograms);
}

TEST_CASE("the histogram counts a NaN as black") {
    const auto note = readLesson(effects, "A histogram with atomics");
    withProfile("discrete", [](const Gpu& gpu) {
        AutoExposure exposure{gpu, GroupMethod::sharedMemory};
        measure(gpu, exposure, {{2, 1}, [](int x, int) { return gray(x == 0 ? std::nan("") : 3); }}, 50, 0);
        const Numbers counts = downloadWords(gpu, exposure.histogram(), computing);
        CHECK(counts.at(0) == 1);
        CHECK(counts.at(70) == 1);
    });
}

TEST_CASE("the level moves to a percentile of the pixels, at a limited speed") {
    const auto note = readLesson(effects, "Exposure from a percentile");
    withGpuAlone([](const Gpu& gpu) {
        AutoExposure exposure{gpu, chooseGroupMethod(subgroupPropertiesOf(gpu))};
        // It is in the middle of the bin from 3 to 3.25 stops.
        const Light bright{{1, 1}, [](int, int) { return gray(std::exp2(3.125)); }};
        CHECK(isNear("the level after a step of 2", measure(gpu, exposure, bright, 50, 2), 2, 1e-4));
        CHECK(isNear("the level after another", measure(gpu, exposure, bright, 50, 2), 3.125, 1e-4));
        const Light light = everyBrightness();
        CHECK(isNear("the level after a step down", measure(gpu, exposure, light, 0, 0.5f), 2.625, 1e-4));
        for (const std::uint32_t percentile : {0, 30, 70, 100}) {
            CHECK(isNear(fmt::format("percentile {}", percentile),
                         measure(gpu, exposure, light, percentile, 100), levelOf(light, percentile), 1e-4));
        }
    });
}

TEST_CASE("the glow is a Gaussian blur of the bright light, and has no race", "[blur]") {
    const auto note = readLesson(effects, "A tile in shared memory");
    withProfile("discrete", [](const Gpu& gpu) {
        for (const vk::Extent2D extent : {vk::Extent2D{1, 1}, {530, 21}, {22, 301}}) {
            requireRightGlow(gpu, extent);
        }
    });
}

TEST_CASE("the program's picture is its scene with the exposure and the bloom that the CPU works out") {
    const auto [start, percentile, adapts, blooms] = GENERATE(table<int, std::size_t, bool, bool>(
        {{0, 70, true, true}, {4, 50, true, false}, {12, 70, false, true}}));
    std::optional<Light> scene;
    withGpuAlone([&, seconds = start](const Gpu& gpu) {
        Harbor harbor{gpu};
        harbor.resize({122, 90});
        runOnce(gpu, [&](const vk::raii::CommandBuffer& commands) { harbor.record(commands, seconds); });
        scene = downloadLight(gpu, harbor.scene().image);
    });
    const double level = adapts ? levelOf(scene.value(), percentile) : 0;
    const Light glow = glowOf(scene.value(), level);
    const double strength = blooms ? 0.3 : 0;
    const Oracle expected = [&](std::uint32_t x, std::uint32_t y) {
        const double u = (x + 0.5) / 4 - 0.5;
        const double v = (y + 0.5) / 4 - 0.5;
        const int left = static_cast<int>(std::floor(u));
        const int top = static_cast<int>(std::floor(v));
        const auto row = [&](int line) {
            return mix(glow.at(left, line), glow.at(left + 1, line), u - left);
        };
        const Vec light = 0.18 / std::exp2(level) * scene->at(static_cast<int>(x), static_cast<int>(y)) +
                          strength * mix(row(top), row(top + 1), v - top);
        return srgbPixel(std::sin(std::atan(light.x)), std::sin(std::atan(light.y)),
                         std::sin(std::atan(light.z)));
    };
    const Run run = runChapter(chapter, {"--size", "122x90", "--frames", "1", "--start",
                                         std::to_string(start), "--percentile", std::to_string(percentile),
                                         "--adapt", adapts ? "on" : "off", "--bloom", blooms ? "on" : "off"});
    REQUIRE(run.clean());
    CHECK(matchesOracle(run.picture(), expected, "38_harbor", {.channel = 2}));
}

TEST_CASE("a frame measures and blurs on the GPU, and can show its histogram") {
    const Run run = draw(chapter, {"--histogram", "on"});
    CHECK(matchesStored(run, chapter));
    CHECK(frameIsSteady(run));
    const Trace frame = run.trace.frames().back();
    // The scene, the histogram, three for its scan, the percentile, and three for the bloom.
    CHECK(frame.count("vkCmdDispatch") == 9);
    CHECK(frame.count("vkCmdFillBuffer") == 1);
    CHECK(frame.count("vkCmdCopy*|vkMapMemory*") == 0);
}

TEST_CASE("breadcrumbs name the last mark that ran, and not the last that was recorded") {
    const auto note = readLesson(debugging, "Breadcrumbs");
    withGpuAlone([](const Gpu& gpu) {
        Breadcrumbs breadcrumbs{gpu};
        const Commands later = createCommands(gpu);
        recordOnce(later.buffer, [&](const auto& commands) { breadcrumbs.mark(commands, "bloom"); });
        CHECK(breadcrumbs.lastReached() == "none");
        runOnce(gpu, [&](const auto& commands) {
            for (const char* pass : {"scene", "exposure", "scene"}) {
                breadcrumbs.mark(commands, pass);
            }
        });
        CHECK(breadcrumbs.lastReached() == "scene");
        submitAndWait(gpu, later.buffer);
        CHECK(breadcrumbs.lastReached() == "bloom");
    });
}

TEST_CASE("when the device is lost, the program says how far the GPU came") {
    const auto note = readLesson(debugging, "Breadcrumbs");
    const Environment lost{{"VKSTEPS_FAIL", "vkQueueSubmit2:5:VK_ERROR_DEVICE_LOST"}};
    const Run marked = runChapter(chapter, {"--size", "32x24", "--breadcrumbs"}, lost);
    CHECK(marked.exitedWith(1));
    CHECK_THAT(marked.outcome.err, containsText("the last mark that the GPU reached: "));
    CHECK_THAT(marked.outcome.err, !containsText("reached: none") && !containsText("reached: unknown"));
    CHECK_THAT(runChapter(chapter, {"--size", "32x24"}, lost).outcome.err,
               containsText("with --breadcrumbs"));
    CHECK(matchesPicture(draw(chapter, {"--size", "32x24", "--breadcrumbs"}).picture(),
                         draw(chapter, {"--size", "32x24"}).picture(), "38_breadcrumbs", {.channel = 0}));
}

} // namespace
} // namespace steps::test
