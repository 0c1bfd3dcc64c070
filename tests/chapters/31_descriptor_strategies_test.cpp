#include "01_instance/instance.hpp"
#include "12_descriptors/descriptors.hpp"
#include "31_descriptor_strategies/bindless.hpp"
#include "31_descriptor_strategies/frame_pools.hpp"
#include "31_descriptor_strategies/pages.hpp"
#include "31_descriptor_strategies/pushed_sets.hpp"
#include "31_descriptor_strategies/support.hpp"
#include "drawing.hpp"
#include "tower_scene.hpp"
#include "with_gpu.hpp"

#include <fmt/format.h>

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

/// Handles for functions that only compare and copy them.
template <typename Handle>
Handle madeUp(std::uint64_t number) {
    return Handle{std::bit_cast<typename Handle::CType>(number)};
}

TEST_CASE("layouts are compatible up to their first difference, and only with the same push constants",
          "[compatibleSetCount]") {
    const auto note = readLesson(chapter, "Pipeline layout compatibility");
    using Ranges = std::vector<vk::PushConstantRange>;
    // Each letter is a set layout.
    const auto count = [](std::string_view first, std::string_view second, const Ranges& firstRanges = {},
                          const Ranges& secondRanges = {}) {
        const auto description = [](std::string_view letters, const Ranges& ranges) {
            LayoutDescription result{.constants = ranges};
            std::ranges::transform(letters, std::back_inserter(result.sets), madeUp<vk::DescriptorSetLayout>);
            return result;
        };
        return compatibleSetCount(description(first, firstRanges), description(second, secondRanges));
    };
    for (const auto& [first, second, expected] : {std::tuple{"ABC", "ABC", 3},
                                                  {"ABC", "ACC", 1},
                                                  {"AB", "CB", 0},
                                                  {"AB", "BA", 0},
                                                  {"AB", "ABC", 2},
                                                  {"ABC", "A", 1},
                                                  {"", "A", 0},
                                                  {"A", "", 0}}) {
        expect(isEqual(
            fmt::format("the compatible sets of layouts with the set layouts [{}] and [{}]", first, second),
            count(first, second), expected));
    }

    using enum vk::ShaderStageFlagBits;
    constexpr vk::PushConstantRange four{.stageFlags = eFragment, .size = 4};
    constexpr vk::PushConstantRange later{.stageFlags = eVertex, .offset = 4, .size = 4};
    const std::string both =
        "the compatible sets of two layouts with the set layouts [AB], whose push constant ranges ";
    expect(isEqual(both + "are the same", count("AB", "AB", {four, later}, {four, later}), 2));
    expect(isEqual(both + "differ in size", count("AB", "AB", {four}, {{eFragment, 0, 8}}), 0));
    expect(isEqual(both + "differ in offset", count("AB", "AB", {four, later}, {four, {eVertex, 8, 4}}), 0));
    expect(isEqual(both + "differ in stages", count("AB", "AB", {four}, {{eVertex, 0, 4}}), 0));
    expect(isEqual(both + "are none and one", count("AB", "AB", {}, {four}), 0));
    expect(isEqual(both + "are two and one", count("AB", "AB", {four, later}, {four}), 0));
}

TEST_CASE("pages hold the pictures in order, and have no empty element", "[splitIntoPages]") {
    const auto note = readLesson(chapter, "Descriptor arrays");
    for (const std::size_t count : {17, 1, 15, 16, 32, 40, 0}) {
        INFO("For " << count << " picture(s), numbered from 1, where 0 is a null handle:");
        std::vector<vk::ImageView> pictures;
        while (pictures.size() < count) {
            pictures.push_back(madeUp<vk::ImageView>(1 + pictures.size()));
        }
        const std::vector<Page> pages = splitIntoPages(pictures);
        require(isEqual("the number of pages", pages.size(), (count + 15) / 16));
        for (std::size_t index = 0; index < 16 * pages.size(); ++index) {
            require(isEqual(fmt::format("the picture in element {} of page {}", index % 16, index / 16),
                            std::bit_cast<std::uint64_t>(pages[index / 16][index % 16]),
                            index < count ? 1 + index : 1));
        }
    }
}

TEST_CASE("the table's flags allow gaps and late writes", "[chooseTableFlags]") {
    const auto note = readLesson(chapter, "Update after bind");
    using enum vk::DescriptorBindingFlagBits;
    const TableFlags flags = chooseTableFlags();
    expect(isEqual("the binding's flags", flags.binding,
                   ePartiallyBound | eUpdateAfterBind | eUpdateUnusedWhilePending));
    expect(isEqual(
        "the set layout's flags", flags.layout,
        vk::DescriptorSetLayoutCreateFlags{vk::DescriptorSetLayoutCreateFlagBits::eUpdateAfterBindPool}));
    expect(isEqual("the pool's flags", flags.pool,
                   vk::DescriptorPoolCreateFlags{vk::DescriptorPoolCreateFlagBits::eUpdateAfterBind}));
}

TEST_CASE("the table's size keeps to every limit", "[chooseTableSize]") {
    const auto note = readLesson(chapter, "Update after bind");
    using Limits = vk::PhysicalDeviceVulkan12Properties;
    const auto sizeWith = [](std::uint32_t Limits::* limit, const std::string& name, std::uint32_t value,
                             std::uint32_t expected) {
        constexpr std::uint32_t many = 500000;
        Limits limits{.maxUpdateAfterBindDescriptorsInAllPools = many,
                      .maxPerStageDescriptorUpdateAfterBindSampledImages = many,
                      .maxPerStageUpdateAfterBindResources = many,
                      .maxDescriptorSetUpdateAfterBindSampledImages = many};
        limits.*limit = value;
        return isEqual(
            fmt::format("the size where {} is {},\n  and the other three limits are {}", name, value, many),
            chooseTableSize(limits), expected);
    };
    for (const std::uint32_t value : {UINT32_MAX, 1026u, 1025u, 1023u, 96u, 3u, 2u, 1u, 0u}) {
        const std::uint32_t size = std::min(value, 1024u);
        require(sizeWith(&Limits::maxUpdateAfterBindDescriptorsInAllPools,
                         "maxUpdateAfterBindDescriptorsInAllPools", value, size));
        require(sizeWith(&Limits::maxPerStageDescriptorUpdateAfterBindSampledImages,
                         "maxPerStageDescriptorUpdateAfterBindSampledImages", value, size));
        require(sizeWith(&Limits::maxDescriptorSetUpdateAfterBindSampledImages,
                         "maxDescriptorSetUpdateAfterBindSampledImages", value, size));
        require(sizeWith(&Limits::maxPerStageUpdateAfterBindResources, "maxPerStageUpdateAfterBindResources",
                         value, std::clamp(value, 2u, 1026u) - 2));
    }
}

TEST_CASE("a frame's pool has room for its sets and their descriptors", "[createFramePool]") {
    const auto note = readLesson(chapter, "A descriptor pool for each frame");
    withGpuAlone([](const Gpu& gpu) {
        const vk::raii::DescriptorPool pool = createFramePool(gpu, 12345);
        const Call created = traceSoFar().last("vkCreateDescriptorPool");
        std::uint64_t images = 0;
        std::uint64_t all = 0;
        for (const Value& size : created["poolSizes"].items()) {
            all += size["descriptorCount"].integer();
            images +=
                size["type"] == "VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE" ? size["descriptorCount"].integer() : 0;
        }
        require(isAtLeast("maxSets, for 12345 sets", created["maxSets"].integer(), 12345));
        require(isAtLeast("the pool's descriptors of the type eSampledImage, for 12345 sets", images, 12345));
        prefer(created["maxSets"] == 12345 && all == 12345,
               "The pool has room for more than `setCount` sets of one sampled image, which is never used.");
        prefer(created["flags"].size() == 0, "A pool that is only ever reset needs no flags. With "
                                             "eFreeDescriptorSet, the driver has to keep track of gaps.");
    });
}

/// `views` are the calls that made the pictures.
void expectPicturesWritten(const Value& write, std::uint32_t firstElement, const Trace& views) {
    expect(isEqual("dstBinding", write["dstBinding"], 0));
    expect(isEqual("dstArrayElement", write["dstArrayElement"], firstElement));
    require(isEqual("descriptorType", write["descriptorType"], "VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE"));
    require(isEqual("descriptorCount", write["descriptorCount"], views.size()));
    for (std::size_t index = 0; index < views.size(); ++index) {
        const Value image = write["imageInfo"][index];
        expect(image["imageView"] == views[index]["view"],
               fmt::format("Entry {0} of pImageInfo does not hold picture {0}.", index));
        expect(isEqual("imageLayout, which is that of `sampled`", image["imageLayout"],
                       "VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL"));
    }
}

TEST_CASE("one write fills a run of an array's elements", "[writePictures]") {
    const auto note = readLesson(chapter, "Descriptor arrays");
    withGpuAlone([](const Gpu& gpu) {
        const Image image =
            createImage(gpu, {.extent = {1, 1}, .usage = vk::ImageUsageFlagBits::eSampled, .layers = 3});
        const std::array views{createView(gpu, image, 0), createView(gpu, image, 1),
                               createView(gpu, image, 2)};
        SetAllocator allocator{gpu, std::array{pictureBinding(10)}};
        writePictures(gpu, allocator.allocate(), 5, std::array{*views[0], *views[1], *views[2]});
        const Trace trace = traceSoFar();
        INFO("For 3 pictures, from element 5 on:");
        require(isEqual("the number of calls to vkUpdateDescriptorSets",
                        trace.count("vkUpdateDescriptorSets"), 1));
        const Value writes = trace.last("vkUpdateDescriptorSets")["descriptorWrites"];
        require(isEqual("the number of writes", writes.size(), 1));
        expectPicturesWritten(writes[0], 5, trace.all("vkCreateImageView"));
    });
}

/// Where the driver has no push descriptors, `body` does not run.
void withPushDescriptors(const std::function<void(const Gpu&)>& body) {
    withGpuAlone(
        [&](const Gpu& gpu) {
            if (gpu.has(pushDescriptors)) {
                body(gpu);
            }
        },
        {.optional = {pushDescriptors}});
}

TEST_CASE("a layout for pushing has the flag, and the binding of one picture", "[createPushLayout]") {
    const auto note = readLesson(chapter, "Push descriptors");
    withPushDescriptors([](const Gpu& gpu) {
        const vk::raii::DescriptorSetLayout layout = createPushLayout(gpu);
        const Call created = traceSoFar().last("vkCreateDescriptorSetLayout");
        // Newer headers name the flag without KHR.
        expect(hasText("the layout's flags", created["flags"].json(), "PUSH_DESCRIPTOR_BIT"));
        require(isEqual("bindingCount", created["bindingCount"], 1));
        const Value binding = created["bindings"][0];
        expect(isEqual("the binding's number", binding["binding"], 0));
        expect(isEqual("the binding's type", binding["descriptorType"], "VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE"));
        expect(isEqual("the binding's descriptorCount", binding["descriptorCount"], 1));
        expect(includes("the binding's stages", binding["stageFlags"], "VK_SHADER_STAGE_FRAGMENT_BIT"));
    });
}

TEST_CASE("a picture is pushed to pictureSet, for draws", "[pushPicture]") {
    const auto note = readLesson(chapter, "Push descriptors");
    withPushDescriptors([](const Gpu& gpu) {
        const Image image = createImage(gpu, {.extent = {1, 1}, .usage = vk::ImageUsageFlagBits::eSampled});
        const vk::raii::ImageView view = createView(gpu, image);
        const vk::raii::DescriptorSetLayout kept = createSetLayout(gpu, onePicture);
        const vk::raii::DescriptorSetLayout pushed = gpu.device.createDescriptorSetLayout(
            {.flags = vk::DescriptorSetLayoutCreateFlagBits::ePushDescriptorKHR,
             .bindingCount = 1,
             .pBindings = onePicture.data()});
        const vk::raii::PipelineLayout layout = createPipelineLayout(gpu, std::array{*kept, *kept, *pushed});
        const Commands commands = createCommands(gpu);
        recordOnce(commands.buffer, [&](const auto& buffer) { pushPicture(buffer, *layout, *view); });
        const Trace trace = traceSoFar();
        const Call push = trace.first(pushCalls);
        // The call's second form names stages instead.
        expect(push.has("stageFlags")
                   ? includes("stageFlags", push["stageFlags"], "VK_SHADER_STAGE_FRAGMENT_BIT")
                   : isEqual("the bind point", push["pipelineBindPoint"], "VK_PIPELINE_BIND_POINT_GRAPHICS"));
        expect(isEqual("the number of the set", push["set"], pictureSet));
        expectPicturesWritten(push["descriptorWrites"][0], 0, trace.all("vkCreateImageView"));
    });
}

TEST_CASE("each frame resets its own pool, gives each block a new set, and counts its calls",
          "[FramePools::draw][createFramePool]") {
    const auto note = readLesson(chapter, "A descriptor pool for each frame");
    // The third frame has 72 of the tower's 96 blocks.
    const Run run = runChapter(chapter, {"--strategy", "pool", "--frames", "3", "--size", "80x60"});
    require(run.clean());
    const std::vector<Trace> frames = run.trace.frames();
    const Trace& frame = frames.back();
    require(frame.inOrder({"vkResetDescriptorPool", "vkAllocateDescriptorSets"}));
    const Value pool = frame.first("vkResetDescriptorPool")["descriptorPool"];
    expect(frames[1].with("descriptorPool", pool).empty(),
           "A frame resets the pool of the frame before, whose sets the GPU may still be using.");
    std::uint64_t sets = 0;
    for (const Call& allocation : frame.all("vkAllocateDescriptorSets").with("descriptorPool", pool)) {
        sets += allocation["descriptorSetCount"].integer();
    }
    expect(isEqual("the number of sets that come from the pool that was reset, for 72 blocks", sets, 72));
    const Counts made = countsIn(frame);
    expect(isEqual("the number of draws, for 72 blocks", made.back(), 72));
    expect(
        isEqual("the result, against the calls that were made (allocations, updates, binds, pushes, draws)",
                countsPrinted(run, "pool"), made));
    expect(showsTower(run.picture(), 72));
    prefer(
        frame.count("vkCreate*|vkFree*|vkQueueWaitIdle|vkDeviceWaitIdle") == 0,
        "A frame creates or frees something, or waits for the GPU. Resetting its pool is all that it takes.");
}

TEST_CASE("the program draws the tower, with each strategy that the driver offers in turn",
          "[createFramePool][FramePools::draw][createPushLayout][pushPicture][compatibleSetCount]["
          "splitIntoPages][writePictures][chooseTableFlags][chooseTableSize]") {
    const auto note = readLesson(chapter, "Comparing the strategies");
    const Run run = runChapter(chapter, {"--frames", "5", "--size", "80x60"});
    require(run.clean());
    expect(showsTower(run.picture()));
}

TEST_CASE("with kept sets, each block shows its own picture") {
    const auto note = readLesson(chapter, "One descriptor set for each texture");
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
    const auto note = readLesson(chapter, "Pipeline layout compatibility");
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
    const auto note = readLesson(chapter, "A descriptor pool for each frame");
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

TEST_CASE("an array is bound only when the page changes, on a driver that can index one") {
    const auto note = readLesson(chapter, "Descriptor arrays");
    CHECK((driverName() != "swiftshader" || offered().contains("array")));
    if (runsHere("array")) {
        checkStrategy("array", {0, 0, 7, 96, 96});
    }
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
    const auto note = readLesson(chapter, "Comparing the strategies");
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
