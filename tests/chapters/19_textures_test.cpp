#include "../../chapters/19_textures/boat.h"
#include "19_textures/texture.hpp"
#include "common/error.hpp"
#include "drawing.hpp"
#include "oracles/rays.hpp"
#include "oracles/sampling.hpp"
#include "twin.hpp"

#include <set>

namespace steps::test {
namespace {

constexpr const char* chapter = "19_textures";

Picture boat() {
    Picture picture{boatSide, boatSide, std::vector<std::uint8_t>(std::size_t{4} * boatSide * boatSide)};
    paintBoat(picture.bytes.data());
    return picture;
}

struct Expected {
    bool linear = false;
    bool srgb = true;
    double yaw = 0;
};

Verdict showsPanels(const Run& run, const Picture& texture, const std::string& name, Expected expected = {}) {
    const Viewer viewer{.yaw = expected.yaw, .distance = 2.9};
    const Vec size =
        0.94 / std::max(texture.width, texture.height) * Vec{1.0 * texture.width, 1.0 * texture.height};
    const Scene scene = [&](double x, double y) {
        const Ray ray = viewer.rayThrough(run.picture(), x, y);
        for (int panel = 0; panel < 6; ++panel) {
            const int column = panel % 3;
            const int row = panel / 3;
            const std::optional<Hit> hit = hitBox(ray, {{column - 1.0, 0.5 - row, 0}, size});
            if (hit && column == 0) {
                return overChecks(sample(texture, hit->u, hit->v, {row == 1, Outside::edge, expected.srgb}),
                                  x, y);
            }
            if (hit) {
                const SampleRules rules{expected.linear, static_cast<Outside>(2 * row + column - 1),
                                        expected.srgb};
                return overChecks(sample(texture, 3 * hit->u - 1, 3 * hit->v - 1, rules), x, y);
            }
        }
        return nightLight;
    };
    // A GPU may decode sRGB and weigh texels with as few as 8 bits.
    return matchesScene(run.picture(), scene, name, {.channel = 2});
}

TEST_CASE("each panel shows the picture through its own filter and address mode") {
    const auto note = readLesson(chapter, "Samplers");
    const Run run = draw(chapter);
    CHECK(showsPanels(run, boat(), "19_panels"));
    CHECK(matchesStored(run, chapter, 4));
    CHECK(showsPanels(draw(chapter, {"--filter", "on", "--yaw", "35"}), boat(), "19_linear",
                      {.linear = true, .yaw = 35}));
}

TEST_CASE("a sampler's minFilter is set, and can take effect") {
    const auto note = readLesson(chapter, "Samplers");
    const vk::SamplerCreateInfo info = describeSampler(vk::Filter::eLinear, vk::SamplerAddressMode::eRepeat);
    CHECK(vk::to_string(info.minFilter) == "Linear");
    CHECK(info.maxLod > 0);
}

TEST_CASE("a UNORM format hands the bytes on as if they were light") {
    const auto note = readLesson(chapter, "sRGB and UNORM");
    CHECK(showsPanels(draw(chapter, {"--srgb", "off"}), boat(), "19_unorm", {.srgb = false}));
}

TEST_CASE("both ways of binding are used, and the loop changes no descriptor") {
    const auto note = readLesson(chapter, "Image and sampler apart");
    const Run run = draw(chapter);
    std::set<std::string> types;
    for (const Call& update : run.trace.all("vkUpdateDescriptorSets")) {
        types.insert(update["descriptorWrites"][0]["descriptorType"].text());
    }
    CHECK(types.contains("VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER"));
    CHECK(types.contains("VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE"));
    CHECK(types.contains("VK_DESCRIPTOR_TYPE_SAMPLER"));
    CHECK(frameIsSteady(run));
}

TEST_CASE("--texture shows a file of any size and name, alpha and all") {
    const auto note = readLesson(chapter, "Your own picture");
    const auto [width, height] = GENERATE(std::pair{1U, 1U}, std::pair{7U, 3U}, std::pair{256U, 1553U});
    Picture texture{width, height, {}};
    for (std::uint32_t index = 0; index < width * height; ++index) {
        const auto across = static_cast<std::uint8_t>(255 * (index % width) / width);
        const auto down = static_cast<std::uint8_t>(255 * (index / width) / height);
        texture.bytes.insert(texture.bytes.end(),
                             {across, down, 200, static_cast<std::uint8_t>(220 - down / 2)});
    }
    const TemporaryFolder folder;
    const std::filesystem::path file = folder.path() / "Été à Köln.PNG";
    writePng(file, texture);
    CHECK(showsPanels(draw(chapter, {"--texture", file.string()}), texture,
                      "19_file-" + std::to_string(width)));
}

TEST_CASE("a file that cannot be shown is named, with the cause") {
    const auto note = readLesson(chapter, "Your own picture");
    const TemporaryFolder folder;
    const std::string file = (folder.path() / "wide.png").string();
    const Run missing = runChapter(chapter, {"--texture", file});
    CHECK(missing.exitedWith(exitFailed));
    CHECK_THAT(missing.outcome.err, containsText(file + ": No such file"));

    writePng(file, noisePicture(4097, 1));
    const Run tooWide = runChapter(chapter, {"--texture", file, "--simulate", "minimum"});
    CHECK(tooWide.exitedWith(exitFailed));
    CHECK_THAT(tooWide.outcome.err,
               containsText(file + ": its size of 4097x1 is past this GPU's limit of 4096"));
}

TEST_CASE("the panels in plain C have the same pixels") {
    const auto note = readLesson(chapter, "Samplers");
    checkTwinDrawsTheSame(chapter, twinWithoutGlm);
}

} // namespace
} // namespace steps::test
