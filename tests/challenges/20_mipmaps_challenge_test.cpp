#include "11_images/transfer.hpp"
#include "20_mipmaps/floor.hpp"
#include "challenge/blur.hpp"
#include "drawing.hpp"
#include "oracles/sampling.hpp"
#include "support/barriers.hpp"
#include "with_gpu.hpp"

#include <cstring>

namespace steps::test {
namespace {

constexpr const char* chapter = "20_mipmaps";

/// What a linear blit makes of an opaque picture.
Picture stretched(const Picture& source, vk::Extent2D extent) {
    Picture result{extent.width, extent.height, {}};
    for (std::uint32_t y = 0; y < extent.height; ++y) {
        for (std::uint32_t x = 0; x < extent.width; ++x) {
            const Vec light =
                sample(source, (x + 0.5) / extent.width, (y + 0.5) / extent.height, {.linear = true}).light;
            const Pixel pixel = srgbPixel(light.x, light.y, light.z);
            result.bytes.insert(result.bytes.end(),
                                {static_cast<std::uint8_t>(pixel.red), static_cast<std::uint8_t>(pixel.green),
                                 static_cast<std::uint8_t>(pixel.blue), 255});
        }
    }
    return result;
}

Picture blurred(const Picture& picture, std::uint32_t steps) {
    const vk::Extent2D extent{picture.width, picture.height};
    return steps == 0 ? picture
                      : stretched(blurred(stretched(picture, levelExtent(extent, 1)), steps - 1), extent);
}

/// `calls` are those of one recordBlur.
void expectRoute(const Trace& calls, const Image& image, std::uint32_t steps) {
    const auto describe = [](std::uint64_t level, const std::string& size) {
        return "level " + shown(level) + " (" + size + ')';
    };
    const auto whole = [&](std::uint32_t level) {
        return describe(level, shown(levelExtent(image.extent, level)));
    };
    const std::uint32_t smallest = std::min(steps, image.levels - 1);
    Words expected;
    expected.reserve(std::size_t{2} * smallest);
    for (std::uint32_t blit = 0; blit < 2 * smallest; ++blit) {
        const auto levelAfter = [&](std::uint32_t blits) { return std::min(blits, 2 * smallest - blits); };
        expected.push_back(whole(levelAfter(blit)).append(" to ").append(whole(levelAfter(blit + 1))));
    }
    const Trace blits = calls.all("vkCmdBlitImage");
    Words actual;
    actual.reserve(blits.size());
    for (const Call& blit : blits) {
        const auto side = [&](const std::string& prefix) {
            const Value corner = blit["regions"][0][prefix + "Offsets"][1];
            return describe(blit["regions"][0][prefix + "Subresource"]["mipLevel"].integer(),
                            corner["x"].json() + 'x' + corner["y"].json());
        };
        actual.push_back(side("src").append(" to ").append(side("dst")));
        require(isEqual("the filter of a blit", blit["filter"].text(), "VK_FILTER_LINEAR"));
    }
    require(isEqual("the blits", actual, expected));
}

/// No blit may start before an earlier one is done with the levels that they share.
void expectBlitsAreOrdered(const Trace& calls) {
    const Trace blits = calls.all("vkCmdBlitImage");
    const auto levelOf = [](const Call& blit, bool written) {
        return blit["regions"][0][written ? "dstSubresource" : "srcSubresource"]["mipLevel"].integer();
    };
    for (const Call& blit : blits) {
        for (const bool writes : {false, true}) {
            const auto level = static_cast<std::uint32_t>(levelOf(blit, writes));
            const Trace earlier =
                blits.before(blit).where([&](const Call& other) { return levelOf(other, !writes) == level; });
            if (earlier.empty()) {
                continue;
            }
            const Trace between = calls.between(earlier.last("vkCmdBlitImage"), blit);
            // Between two calls, level 0 is the caller's business.
            if (level > 0 || between.count("vkBeginCommandBuffer") == 0) {
                require(isPrevented(
                    between, {.what = writes ? "between a blit that reads a level and one that overwrites it"
                                             : "between a blit that writes a level and one that reads it",
                              .resource = blit["srcImage"],
                              .first = useOf(writes ? blitSource : blitTarget),
                              .second = useOf(writes ? blitTarget : blitSource),
                              .level = level}));
            }
        }
    }
}

/// Blurs a picture once for each of these numbers of steps, always in the same image.
std::vector<Picture> blurOnGpu(const Gpu& gpu, const Picture& picture,
                               const std::vector<std::uint32_t>& allSteps) {
    using enum vk::ImageUsageFlagBits;
    const vk::Extent2D extent{picture.width, picture.height};
    const Image image = createImage(
        gpu, {.extent = extent, .usage = eTransferSrc | eTransferDst, .levels = levelCount(extent)});
    const Call made = traceSoFar().last("vkCreateImage");
    std::vector<Picture> results;
    for (const std::uint32_t steps : allSteps) {
        INFO("With " << steps << " step(s), in a " << shown(extent) << " image of " << image.levels
                     << " level(s):");
        uploadLayer(gpu, image, 0, std::as_bytes(std::span{picture.bytes}), blitTarget);
        runOnce(gpu, [&](const vk::raii::CommandBuffer& commands) {
            recordBlur(commands, image, steps);
            const Trace trace = traceSoFar();
            expectRoute(trace.after(trace.last("vkBeginCommandBuffer")), image, steps);
        });
        const std::vector<std::byte> bytes = downloadLayer(gpu, image, 0, blitSource);
        std::memcpy(results.emplace_back(picture).bytes.data(), bytes.data(), bytes.size());
    }
    expectBlitsAreOrdered(traceSoFar().after(made));
    return results;
}

TEST_CASE("the blits go down the chain and back up, each after those that it depends on", "[recordBlur]") {
    const auto note = readLesson(chapter, "A chain of blits");
    const Picture noise = noisePicture(16, 4);
    const std::vector<std::uint32_t> allSteps{2, 1, 0, 9};
    std::vector<Picture> results;
    withGpuAlone(
        [&](const Gpu& gpu) {
            results = blurOnGpu(gpu, noise, allSteps);
            blurOnGpu(gpu, noisePicture(5, 23), {3});
            blurOnGpu(gpu, noisePicture(1, 1), {1});
        },
        {}, {{"VKSTEPS_PROFILE", "lagging"}});
    for (std::size_t index = 0; index < allSteps.size(); ++index) {
        INFO("With " << allSteps[index] << " step(s), where undefined contents turn magenta:");
        // Each blit rounds to bytes.
        require(matchesPicture(results[index], blurred(noise, allSteps[index]), "20_blur", {.channel = 3}));
    }
}

TEST_CASE("the program shows the tiles sharp, and blurred ever more", "[recordBlur]") {
    const auto note = readLesson(chapter, "A chain of blits");
    const Run run = draw("20_mipmaps_challenge", {"--size", "256x256"});
    const std::array<std::uint32_t, 4> allSteps{0, 2, 3, 5};
    for (std::uint32_t quarter = 0; quarter < 4; ++quarter) {
        const Picture expected = stretched(blurred(paintTiles(), allSteps[quarter]), {128, 128});
        const Oracle oracle = [&](std::uint32_t x, std::uint32_t y) {
            return x / 128 + y / 128 * 2 == quarter ? std::optional{pixelAt(expected, x % 128, y % 128)}
                                                    : std::nullopt;
        };
        // Each blit may round the other way than we do, and the program adds two of its own.
        const auto blits = static_cast<int>(2 * allSteps[quarter] + 2);
        require(matchesOracle(run.picture(), oracle, "20_quarter-" + shown(quarter), {.channel = blits}));
    }
}

} // namespace
} // namespace steps::test
