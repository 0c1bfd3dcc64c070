#include "23_multisampling/multisampling.hpp"
#include "drawing.hpp"
#include "oracles/rays.hpp"

namespace steps::test {
namespace {

constexpr const char* chapter = "23_multisampling";

/// From the pixel's center, as the specification places four samples.
constexpr std::array<Vec, 4> fourSamples{
    {{-0.125, -0.375}, {0.375, -0.125}, {-0.375, 0.125}, {0.125, 0.375}}};

struct Expected {
    /// Columns before this one have one sample, and the others four.
    double firstSmooth = 100;
    bool sampleShading = false;
};

Verdict showsWheel(const Run& run, const std::string& name, Expected expected = {}) {
    const Viewer viewer{.distance = 5.2};
    const double turns = 0.03 + drawnAt / 200;
    std::vector<Box> spokes(40);
    for (int spoke = 0; spoke < 40; ++spoke) {
        const double angle = wholeTurn * (turns + spoke / 40.0);
        spokes[spoke] = {
            1.2 * Vec{std::cos(angle), std::sin(angle)}, {1.6, 0.045, 0}, hue(spoke / 20.0), angle};
    }
    const Box hub{.size = {1.2, 1.2, 0.2}, .angle = wholeTurn * turns};
    // A pixel's center may lie off the hub while some of its samples lie on it.
    const Box hubsPlane{.size = {12, 12, 0.2}, .angle = hub.angle};

    const auto rayAt = [&](Vec point) { return viewer.rayThrough(run.picture(), point.x, point.y); };
    const auto sampleAt = [&](Vec point, Vec shadedAt) {
        if (hitBox(rayAt(point), hub)) {
            const double stripes =
                7 * (0.5 + 10 * (hitBox(rayAt(shadedAt), hubsPlane).value().v - 0.5)) + 0.25;
            return gray(stripes - std::floor(stripes) < 0.5 ? 1 : 0);
        }
        const std::optional<Hit> hit = hitNearest(rayAt(point), spokes);
        return hit ? hit->color : nightLight;
    };
    const Scene scene = [&](double x, double y) {
        const Vec center{x, y};
        if (x < expected.firstSmooth) {
            return sampleAt(center, center);
        }
        Vec sum;
        for (const Vec offset : fourSamples) {
            sum = sum + sampleAt(center + offset, expected.sampleShading ? center + offset : center);
        }
        return 0.25 * sum;
    };
    return matchesScene(run.picture(), scene, name, {.channel = 2});
}

TEST_CASE("a pixel on the right is the mean of its four samples, and one on the left has only its center") {
    const auto note = readLesson(chapter, "The resolve");
    const Run run = draw(chapter);
    CHECK(showsWheel(run, "23_wheel"));
    CHECK(matchesStored(run, chapter));
    CHECK(frameIsSteady(run));
    CHECK(showsWheel(draw(chapter, {"--multisampling", "off"}), "23_jagged", {.firstSmooth = 200}));
}

TEST_CASE("sample shading smooths the stripes too, on a GPU that has it") {
    const auto note = readLesson(chapter, "Sample shading");
    Words flags{"--sample-shading", "on", "--compare", "off"};
    CHECK(showsWheel(draw(chapter, flags), "23_by_sample", {.firstSmooth = 0, .sampleShading = true}));
    flags.insert(flags.end(), {"--simulate", "minimum"});
    const Run without = draw(chapter, flags);
    CHECK_THAT(without.outcome.err, containsText("lacks sampleRateShading"));
    CHECK(showsWheel(without, "23_minimum", {.firstSmooth = 0}));
}

TEST_CASE("the count is the highest that is supported and wanted") {
    const auto note = readLesson(chapter, "How many samples");
    using enum vk::SampleCountFlagBits;
    CHECK(chooseSampleCount(e1 | e2 | e4 | e8, 4) == e4);
    CHECK(chooseSampleCount(e1 | e2 | e4 | e8, 1000) == e8);
    CHECK(chooseSampleCount(e1 | e2 | e4 | e8, 7) == e4);
    CHECK(chooseSampleCount(e1 | e4, 2) == e1);
    CHECK(chooseSampleCount(e1 | e4, 0) == e1);
    CHECK(chooseSampleCount(e1 | e64, 64) == e64);
}

TEST_CASE("with one sample there is nothing to resolve") {
    const auto note = readLesson(chapter, "The resolve");
    const MadeUpGpu depthHasOne{"limits = { framebufferDepthSampleCounts = 1 }"};
    const Run run = GENERATE(true, false) ? draw(chapter, {"--samples", "1"})
                                          : draw(chapter, {"--simulate", depthHasOne.file()});
    CHECK_THAT(run.outcome.out, containsText(", 1 used"));
    CHECK(showsWheel(run, "23_one_sample", {.firstSmooth = 200}));
}

TEST_CASE("the samples are never stored, and take lazy memory where there is some") {
    const auto note = readLesson(chapter, "Transient attachments");
    const Run run = draw(chapter, {"--simulate", "mobile"});
    const Value color = run.trace.frames().back().first("vkCmdBeginRendering")["colorAttachments"][0];
    CHECK(color["storeOp"] == "VK_ATTACHMENT_STORE_OP_DONT_CARE");
    CHECK(color["resolveMode"] == "VK_RESOLVE_MODE_AVERAGE_BIT");
    REQUIRE(run.trace.count("vkCreateImage") == 3);
    for (const Call& image : run.trace.all("vkCreateImage")) {
        CHECK(image["usage"].has("VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT"));
        INFO("The profile's lazy type is number 4.");
        CHECK(run.trace.after(image).first("vkAllocateMemory")["memoryTypeIndex"] == 4);
    }
}

} // namespace
} // namespace steps::test
