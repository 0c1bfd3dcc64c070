#include "drawing.hpp"
#include "oracles/rays.hpp"

namespace steps::test {
namespace {

constexpr const char* chapter = "25_render_passes";

/// Each pixel's ray finds its surface, and every lamp is then tried on that. There is no G-buffer here.
Verdict showsCourtyard(const Run& run, const std::string& name, int lampCount = 96, double distance = 12) {
    const Viewer viewer{.target = {0, -0.7, 0}, .yaw = 28, .pitch = 36, .distance = distance};
    std::vector<Box> stones{{{0, -0.1, 0}, {11, 0.2, 11}, gray(0.5)}};
    for (int index = 0; index < 25; ++index) {
        const int row = index / 5;
        const double height = 0.5 + 0.3 * (index * 7 % 4);
        stones.push_back({{2.0 * (index % 5) - 4, height / 2, 2.0 * row - 4}, {0.6, height, 0.6}, gray(0.8)});
    }
    std::vector<Box> lamps(lampCount);
    for (int index = 0; index < lampCount; ++index) {
        const double angle = wholeTurn * (0.381966 * index + (index % 2 == 0 ? drawnAt : -drawnAt) / 40);
        const double out = 0.9 + 4.2 * std::sqrt(std::fmod(0.754878 * index, 1));
        lamps[index] = {{out * std::cos(angle), 0.25 + 0.15 * (index % 3), out * std::sin(angle)},
                        gray(0.06),
                        hue(0.13 * index)};
    }

    const Scene scene = [&](double x, double y) {
        const Ray ray = viewer.rayThrough(run.picture(), x, y);
        const std::optional<Hit> stone = hitNearest(ray, stones);
        const std::optional<Hit> bulb = hitNearest(ray, lamps);
        const bool isBulb = bulb && (!stone || bulb->depth < stone->depth);
        Vec light = nightLight;
        if (const std::optional<Hit> hit = isBulb ? bulb : stone) {
            light = (isBulb ? 6 : hit->color.x < 0.6 ? 0.02 : 0.03) * hit->color;
            for (const Box& lamp : lamps) {
                const Vec toLamp = lamp.center - (ray.from + hit->depth * ray.along);
                if (const double nearness = 1 - length(toLamp) / 1.3; nearness > 0) {
                    const double facing = std::max(dot(hit->normal, unit(toLamp)), 0.0);
                    light = light + 2.5 * facing * nearness * nearness * (hit->color * lamp.color);
                }
            }
        }
        return Vec{1 - std::exp(-light.x), 1 - std::exp(-light.y), 1 - std::exp(-light.z)};
    };
    return matchesScene(run.picture(), scene, name, {.channel = 2});
}

Value passBegunLast(const Run& run) {
    const Value begun = run.trace.last("vkCmdBeginRenderPass")["renderPassBegin"]["renderPass"];
    return run.trace.all("vkCreateRenderPass").with("renderPass", begun)[0].fields;
}

TEST_CASE("three subpasses light the courtyard as every lamp on every pixel would") {
    const auto note = readLesson(chapter, "Subpasses");
    const Run run = draw(chapter, {"--size", "160x120"});
    CHECK(showsCourtyard(run, "25_courtyard"));
    CHECK(matchesStored(run, chapter));
    const Trace frame = run.trace.frames().back();
    CHECK(frame.count("vkCmdBeginRenderPass") == 1);
    CHECK(frame.count("vkCmdNextSubpass") == 2);
    CHECK(frame.count("vkCmdBeginRendering") == 0);
    CHECK(frame.after(frame.first("vkCmdBeginRenderPass"))
              .before(frame.first("vkCmdEndRenderPass"))
              .count("vkCmdPipelineBarrier*") == 0);
}

TEST_CASE("a lamp still shines where the eye is inside its box") {
    const auto note = readLesson(chapter, "Many lamps");
    CHECK(showsCourtyard(draw(chapter, {"--lamps", "12", "--distance", "2.5", "--size", "80x60"}),
                         "25_inside", 12, 2.5));
}

TEST_CASE("dynamic rendering gives the same picture, but has to store the G-buffer") {
    const auto note = readLesson(chapter, "Against dynamic rendering");
    const Run apart = draw(chapter, {"--subpasses", "off"});
    CHECK(matchesPicture(apart.picture(), draw(chapter).picture(), "25_apart", {.channel = 1}));
    const Trace passes = apart.trace.frames().back().all("vkCmdBeginRendering");
    REQUIRE(passes.size() == 3);
    CHECK(passes[0]["depthAttachment"]["storeOp"] == "VK_ATTACHMENT_STORE_OP_STORE");
    CHECK(frameIsSteady(apart));
}

TEST_CASE("on a tiled GPU the G-buffer is never loaded or stored, and takes lazy memory") {
    const auto note = readLesson(chapter, "Attachments");
    const Run run = draw(chapter, {"--simulate", "mobile"});
    const Value attachments = passBegunLast(run)["attachments"];
    for (std::size_t number = 0; number < 4; ++number) {
        CAPTURE(number);
        CHECK(attachments[number]["loadOp"] != "VK_ATTACHMENT_LOAD_OP_LOAD");
        CHECK(attachments[number]["storeOp"] == "VK_ATTACHMENT_STORE_OP_DONT_CARE");
        const Call image = run.trace.all("vkCreateImage")[number];
        CHECK(image["usage"].has("VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT"));
        INFO("The profile's lazy type is number 4.");
        CHECK(run.trace.after(image).first("vkAllocateMemory")["memoryTypeIndex"] == 4);
    }
}

TEST_CASE("the dependencies within the pass are by region, and one comes from outside") {
    const auto note = readLesson(chapter, "Dependencies");
    const Value dependencies = passBegunLast(draw(chapter))["dependencies"];
    int fromOutside = 0;
    for (std::size_t index = 0; index < dependencies.size(); ++index) {
        const bool isExternal = dependencies[index]["srcSubpass"] == UINT32_MAX;
        fromOutside += isExternal ? 1 : 0;
        CHECK((isExternal || dependencies[index]["dependencyFlags"].has("VK_DEPENDENCY_BY_REGION_BIT")));
    }
    CHECK(fromOutside == 1);
}

TEST_CASE("a compatible pass uses the pipelines and framebuffers that were made for the other") {
    const auto note = readLesson(chapter, "Compatibility");
    const Run run = draw(chapter, {"--clear-all", "on"});
    const Value pass = passBegunLast(run);
    CHECK(pass["attachments"][0]["loadOp"] == "VK_ATTACHMENT_LOAD_OP_CLEAR");
    CHECK(run.trace.count("vkCreateFramebuffer") > 0);
    CHECK(run.trace.all("vkCreateFramebuffer").with("renderPass", pass["renderPass"]).empty());
    CHECK(matchesPicture(run.picture(), draw(chapter).picture(), "25_cleared", {.channel = 0}));
}

TEST_CASE("there is one framebuffer for each image, and none outlives its swapchain") {
    const auto note = readLesson(chapter, "Framebuffers");
    const Run steady = runChapter(chapter, {"--frames", "12", "--size", "64x48"});
    REQUIRE(steady.clean());
    CHECK(steady.trace.all("vkCreateFramebuffer").size() <=
          steady.trace.last("vkGetSwapchainImagesKHR")["swapchainImages"].size());
    CHECK(frameIsSteady(steady));

    const Run resized = runChapter(chapter, {"--frames", "10", "--size", "64x48", "--simulate", "restless"});
    REQUIRE(resized.clean());
    const Trace before = resized.trace.before(resized.trace.last("vkCreateImage"));
    CHECK(before.count("vkCreateFramebuffer") > 0);
    CHECK(before.count("vkDestroyFramebuffer") == before.count("vkCreateFramebuffer"));
}

} // namespace
} // namespace steps::test
