#include "01_instance/instance.hpp"
#include "31_descriptor_strategies/bindless.hpp"
#include "31_descriptor_strategies/pages.hpp"
#include "drawing.hpp"
#include "oracles/rays.hpp"
#include "oracles/sampling.hpp"
#include "with_gpu.hpp"

#include <bit>
#include <set>
#include <sstream>

namespace steps::test {
namespace {

constexpr const char* chapter = "31_descriptor_strategies";
constexpr const char* pushCalls = "vkCmdPushDescriptorSet*";

/// The strategies that this driver can run, whatever the chapter makes of it.
const std::set<std::string>& offered() {
    static const std::set<std::string> names = [] {
        std::set<std::string> found{"sets", "pool"};
        withGpu([&](const Gpu& gpu, Window&) {
            using Features = vk::PhysicalDeviceVulkan12Features;
            const auto chain = gpu.physicalDevice.getFeatures2<vk::PhysicalDeviceFeatures2, Features>();
            if (hasExtension(gpu.info.extensions, "VK_KHR_push_descriptor")) {
                found.insert("push");
            }
            if (gpu.info.features.shaderSampledImageArrayDynamicIndexing) {
                found.insert("array");
            }
            if (chain.get<Features>().descriptorIndexing) {
                found.insert("bindless");
            }
        });
        return found;
    }();
    return names;
}

/// The tower is whole from frame 4 on.
Run runWith(Words flags, const std::string& frames = "4") {
    flags.insert(flags.end(), {"--frames", frames, "--size", "160x120"});
    return runChapter(chapter, std::move(flags));
}

const Run& runOf(const std::string& strategy) {
    static std::map<std::string, Run> runs;
    if (!runs.contains(strategy)) {
        runs.emplace(strategy, runWith({"--strategy", strategy}));
    }
    return runs.at(strategy);
}

/// Requires a clean run where the driver can do it, and a refusal where it cannot.
bool runsHere(const std::string& strategy) {
    const Run& run = runOf(strategy);
    const bool can = offered().contains(strategy);
    REQUIRE((can ? run.clean() : run.exitedWith(77)));
    CHECK((can || run.outcome.err.find("this GPU lacks") != std::string::npos));
    return can;
}

Trace bindsOf(const Trace& calls, int set) {
    return calls.all("vkCmdBindDescriptorSets").where([set](const Call& bind) {
        return bind["firstSet"] == set;
    });
}

/// Allocations, updates, binds, pushes and draws.
using Counts = std::vector<std::size_t>;

Counts countsIn(const Trace& frame) {
    return {frame.count("vkAllocateDescriptorSets"), frame.count("vkUpdateDescriptorSets"),
            bindsOf(frame, 2).size(), frame.count(pushCalls) + frame.count("vkCmdPushConstants"),
            frame.count("vkCmdDrawIndexed") - 1};
}

/// Empty where the strategy has no row.
Counts countsPrinted(const Run& run, const std::string& strategy) {
    const std::size_t row = run.outcome.out.find('\n' + strategy + ' ');
    if (row == std::string::npos) {
        return {};
    }
    std::istringstream numbers{run.outcome.out.substr(row + 1 + strategy.size())};
    Counts counts(5);
    for (std::size_t& count : counts) {
        numbers >> count;
    }
    return counts;
}

/// The picture is that of the kept sets, and both the trace and the program's table have these counts.
void checkStrategy(const std::string& strategy, const Counts& expected) {
    const Run& run = runOf(strategy);
    CHECK(matchesPicture(run.picture(), runOf("sets").picture(), "31_" + strategy, {.channel = 0}));
    CHECK(countsIn(run.trace.frames().back()) == expected);
    CHECK(countsPrinted(run, strategy) == expected);
    CHECK(run.trace.frames().back().count("vkCreate*|vkFree*|vkQueueWaitIdle|vkDeviceWaitIdle") == 0);
}

Verdict showsTower(const Picture& picture) {
    const Viewer viewer{.target = {0, 1.8, 0}, .yaw = -28, .pitch = 26, .distance = 14.5};
    constexpr double side = 15.0 / 16;
    std::vector<Box> boxes;
    std::vector<Picture> tiles;
    for (int index = 0; index < 96; ++index) {
        const int ring = index / 16;
        const double angle = wholeTurn * (index % 16 + ring / 2.0) / 16;
        // Its color is its number, so that a hit tells which block it is.
        boxes.push_back({{3 * std::sin(angle), (ring + 0.5) * side, 3 * std::cos(angle)},
                         gray(side),
                         gray(index),
                         angle,
                         {0, 1, 0}});
        tiles.push_back(paintTile(index % 40));
    }
    const Box floor{{0, -0.2, 0}, {8, 0.4, 8}, {0.12, 0.12, 0.14}};

    const Scene scene = [&](double x, double y) {
        const Ray ray = viewer.rayThrough(picture, x, y);
        std::optional<Hit> hit = hitNearest(ray, boxes);
        if (!hit) {
            return sunlit(hitBox(ray, floor));
        }
        const auto index = static_cast<std::size_t>(hit->color.x);
        const Box& box = boxes[index];
        // A tile looks the same however it is turned or mirrored, so any two edges of the face will do.
        const Vec across =
            std::abs(hit->normal.y) > 0.5 ? Vec{std::sin(box.angle), 0, std::cos(box.angle)} : Vec{0, 1, 0};
        const Vec place = 1 / side * (ray.from + hit->depth * ray.along - box.center);
        hit->color =
            sample(tiles[index], 0.5 + dot(place, across), 0.5 + dot(place, cross(hit->normal, across)), {})
                .light;
        return sunlit(hit);
    };
    return matchesScene(picture, scene, "31_tower");
}

/// Handles for functions that only compare and copy them.
template <typename Handle>
Handle madeUp(std::uint64_t number) {
    return Handle{std::bit_cast<typename Handle::CType>(number)};
}

TEST_CASE("layouts are compatible up to their first difference, and only with the same push constants") {
    const auto note = readLesson(chapter, "Compatible layouts");
    const auto a = madeUp<vk::DescriptorSetLayout>(1);
    const auto b = madeUp<vk::DescriptorSetLayout>(2);
    const auto c = madeUp<vk::DescriptorSetLayout>(3);
    CHECK(compatibleSetCount({{a, b, c}}, {{a, b, c}}) == 3);
    CHECK(compatibleSetCount({{a, b, c}}, {{a, c, c}}) == 1);
    CHECK(compatibleSetCount({{a, b}}, {{c, b}}) == 0);
    CHECK(compatibleSetCount({{a, b}}, {{a, b, c}}) == 2);
    CHECK(compatibleSetCount({{a, b, c}}, {{a}}) == 1);

    const vk::PushConstantRange four{.stageFlags = vk::ShaderStageFlagBits::eFragment, .size = 4};
    const vk::PushConstantRange eight{.stageFlags = vk::ShaderStageFlagBits::eFragment, .size = 8};
    CHECK(compatibleSetCount({{a, b}, {four}}, {{a, b}, {four}}) == 2);
    CHECK(compatibleSetCount({{a, b}, {four}}, {{a, b}, {eight}}) == 0);
    CHECK(compatibleSetCount({{a, b}}, {{a, b}, {four}}) == 0);
}

TEST_CASE("with kept sets, each block shows its own picture") {
    const auto note = readLesson(chapter, "Sets that are kept");
    REQUIRE(runsHere("sets"));
    CHECK(showsTower(runOf("sets").picture()));
    CHECK(matchesStored(runOf("sets"), chapter));
    CHECK(countsIn(runOf("sets").trace.frames().back()) == Counts{0, 0, 96, 0, 96});

    INFO("If two tiles were alike, a wrong descriptor could go unseen.");
    std::set<std::vector<std::uint8_t>> tiles;
    for (std::uint32_t number = 0; number < pictureCount; ++number) {
        tiles.insert(paintTile(number).bytes);
    }
    CHECK(tiles.size() == pictureCount);
}

TEST_CASE("the view stays bound from the floor to the blocks, unless push constants disturb it") {
    const auto note = readLesson(chapter, "Compatible layouts");
    const Trace frame = runOf("sets").trace.frames().back();
    REQUIRE(bindsOf(frame, 0).size() == 1);
    CHECK(bindsOf(frame, 0)[0]["layout"] != bindsOf(frame, 2)[0]["layout"]);
    if (runsHere("array")) {
        const Trace disturbed = runOf("array").trace.frames().back();
        REQUIRE(bindsOf(disturbed, 0).size() == 2);
        CHECK(bindsOf(disturbed, 0)[1]["layout"] == bindsOf(disturbed, 2)[0]["layout"]);
    }
}

TEST_CASE("each frame in flight has a pool, which is reset and never freed from") {
    const auto note = readLesson(chapter, "A pool for each frame");
    REQUIRE(runsHere("pool"));
    checkStrategy("pool", {96, 96, 96, 0, 96});
    const Trace& trace = runOf("pool").trace;
    const Trace resets = trace.all("vkResetDescriptorPool");
    REQUIRE(resets.size() == 4);
    const Value pool = resets[3]["descriptorPool"];
    CHECK(pool != resets[2]["descriptorPool"]);
    CHECK(pool == resets[1]["descriptorPool"]);
    CHECK(trace.after(resets[3]).all("vkAllocateDescriptorSets").with("descriptorPool", pool).size() == 96);
    CHECK(trace.all("vkCreateDescriptorPool").with("descriptorPool", pool)[0]["flags"].size() == 0);
}

TEST_CASE("pushed descriptors take no set, on a driver that has them") {
    const auto note = readLesson(chapter, "Push descriptors");
    CHECK((driverName() != "lavapipe" || offered().contains("push")));
    if (runsHere("push")) {
        checkStrategy("push", {0, 0, 0, 96, 96});
        CHECK(runOf("push").trace.frames().back().count(pushCalls) == 96);
    }
}

TEST_CASE("pages hold the pictures in order, and have no empty element") {
    const auto note = readLesson(chapter, "Arrays of descriptors");
    const auto [count, pageCount] =
        GENERATE(table<std::size_t, std::size_t>({{0, 0}, {1, 1}, {16, 1}, {17, 2}}));
    std::vector<vk::ImageView> pictures;
    while (pictures.size() < count) {
        pictures.push_back(madeUp<vk::ImageView>(1 + pictures.size()));
    }
    const std::vector<Page> pages = splitIntoPages(pictures);
    REQUIRE(pages.size() == pageCount);
    for (std::size_t index = 0; index < 16 * pageCount; ++index) {
        CAPTURE(count, index);
        CHECK((pages[index / 16][index % 16] == madeUp<vk::ImageView>(index < count ? 1 + index : 1)));
    }
}

TEST_CASE("one write fills a run of an array's elements") {
    const auto note = readLesson(chapter, "Arrays of descriptors");
    const Trace trace = withGpu([](const Gpu& gpu, Window&) {
        const Texture first = createTexture(gpu, paintTile(0), vk::Format::eR8G8B8A8Srgb);
        const Texture second = createTexture(gpu, paintTile(1), vk::Format::eR8G8B8A8Srgb);
        SetAllocator allocator{gpu, std::array{pictureBinding(8)}};
        writePictures(gpu, allocator.allocate(), 5, std::array{*first.view, *second.view});
    });
    const Value write = trace.last("vkUpdateDescriptorSets")["descriptorWrites"][0];
    CHECK(write["dstArrayElement"] == 5);
    REQUIRE(write["descriptorCount"] == 2);
    for (std::size_t index = 0; index < 2; ++index) {
        CHECK(write["imageInfo"][index]["imageView"] == trace.all("vkCreateImageView")[index]["view"]);
        CHECK(write["imageInfo"][index]["imageLayout"] == "VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL");
    }
}

TEST_CASE("an array is bound only when the page changes, on a driver that can index one") {
    const auto note = readLesson(chapter, "Arrays of descriptors");
    CHECK((driverName() != "swiftshader" || offered().contains("array")));
    if (runsHere("array")) {
        checkStrategy("array", {0, 0, 7, 96, 96});
    }
}

TEST_CASE("the table's flags allow gaps and late writes, and its size keeps to every limit") {
    const auto note = readLesson(chapter, "Update after bind");
    using enum vk::DescriptorBindingFlagBits;
    const TableFlags flags = chooseTableFlags();
    CHECK(vk::to_string(flags.binding) ==
          vk::to_string(ePartiallyBound | eUpdateAfterBind | eUpdateUnusedWhilePending));
    CHECK((flags.layout == vk::DescriptorSetLayoutCreateFlagBits::eUpdateAfterBindPool));
    CHECK((flags.pool == vk::DescriptorPoolCreateFlagBits::eUpdateAfterBind));

    const auto sizeWith = [](std::uint32_t inPools, std::uint32_t inStage, std::uint32_t resources,
                             std::uint32_t inLayout) {
        return chooseTableSize({.maxUpdateAfterBindDescriptorsInAllPools = inPools,
                                .maxPerStageDescriptorUpdateAfterBindSampledImages = inStage,
                                .maxPerStageUpdateAfterBindResources = resources,
                                .maxDescriptorSetUpdateAfterBindSampledImages = inLayout});
    };
    constexpr std::uint32_t many = 500000;
    CHECK(sizeWith(many, many, many, many) == 1024);
    CHECK(sizeWith(700, many, many, many) == 700);
    CHECK(sizeWith(many, 96, many, many) == 96);
    CHECK(sizeWith(many, many, 128, many) == 126);
    CHECK(sizeWith(many, many, 0, many) == 0);
    CHECK(sizeWith(many, many, many, 640) == 640);
}

TEST_CASE("the table is written after it is bound, on a driver with descriptor indexing") {
    const auto note = readLesson(chapter, "Update after bind");
    CHECK((driverName() != "swiftshader" || offered().contains("bindless")));
    if (!runsHere("bindless")) {
        return;
    }
    checkStrategy("bindless", {0, 0, 1, 0, 1});

    // There, frame 1 has not even run when frame 2 adds its pictures.
    const Run lagging = runWith({"--strategy", "bindless", "--simulate", "lagging"});
    REQUIRE(lagging.clean());
    CHECK(matchesPicture(lagging.picture(), runOf("sets").picture(), "31_lagging", {.channel = 0}));
    for (std::size_t number = 0; number < 2; ++number) {
        const Trace frame = lagging.trace.frames()[number];
        const Call bind = bindsOf(frame, 2)[0];
        const Trace late = frame.after(bind).before(frame.last("vkQueueSubmit*"));
        const Value write = late.first("vkUpdateDescriptorSets")["descriptorWrites"][0];
        CHECK(write["dstSet"] == bind["descriptorSets"][0]);
        CHECK(write["dstArrayElement"] == 24 * number);
    }
}

TEST_CASE("every strategy that the driver offers takes its turn, within limits as low as a Mac's") {
    const auto note = readLesson(chapter, "The costs");
    const MadeUpGpu tight{"portability = true\ncounts_descriptors = true\n[gpu.limits]\n"
                          "maxPerStageDescriptorSampledImages = 16\nmaxPerStageDescriptorSamplers = 16\n"
                          "maxPerStageDescriptorUpdateAfterBindSampledImages = 96\n"
                          "maxPerStageDescriptorUpdateAfterBindSamplers = 16"};
    const Run run = runWith({"--simulate", tight.file(), "--blocks", "45", "--time"}, "7");
    REQUIRE(run.clean());
    CHECK_THAT(run.outcome.out, containsText("ns to record a block") && containsText("ms a frame"));
    const std::vector<Trace> frames = run.trace.frames();
    std::size_t turn = 0;
    for (const std::string name : {"sets", "pool", "push", "array", "bindless"}) {
        CAPTURE(name, run.outcome.out, run.outcome.err);
        const bool leftOut = run.outcome.err.find('\'' + name + "' is left out") != std::string::npos;
        CHECK(leftOut == !offered().contains(name));
        if (!leftOut) {
            const std::size_t lastTurn = 6 - (6 - turn++) % offered().size();
            CHECK(countsPrinted(run, name) == countsIn(frames[lastTurn]));
        }
    }
}

TEST_CASE("bindless is refused where one feature, or the room, is lacking") {
    const auto note = readLesson(chapter, "Update after bind");
    const MadeUpGpu lacking{GENERATE("without_features = ['runtimeDescriptorArray']",
                                     "without_features = ['shaderSampledImageArrayDynamicIndexing']",
                                     "without_features = ['shaderSampledImageArrayNonUniformIndexing']",
                                     "without_features = ['descriptorBindingPartiallyBound']",
                                     "without_features = ['descriptorBindingSampledImageUpdateAfterBind']",
                                     "without_features = ['descriptorBindingUpdateUnusedWhilePending']",
                                     "limits = { maxPerStageDescriptorUpdateAfterBindSampledImages = 39 }")};
    CHECK(runWith({"--strategy", "bindless", "--simulate", lacking.file()}).exitedWith(77));
}

TEST_CASE("a number of blocks that makes no tower is wrong usage") {
    CHECK(runWith({"--blocks", GENERATE("0", "20001")}).exitedWith(2));
}

} // namespace
} // namespace steps::test
