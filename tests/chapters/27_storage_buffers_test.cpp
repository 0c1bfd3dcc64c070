#include "22_blending/blending.hpp"
#include "27_storage_buffers/addresses.hpp"
#include "27_storage_buffers/features.hpp"
#include "27_storage_buffers/spark_renderer.hpp"
#include "drawing.hpp"
#include "offscreen.hpp"
#include "shaders/spark.vert.h"
#include "shaders/spark_step.comp.h"
#include "with_gpu.hpp"

#include <iterator>
#include <map>
#include <set>
#include <sstream>

namespace steps::test {
namespace {

constexpr const char* chapter = "27_storage_buffers";
using Numbers = std::vector<std::uint32_t>;

Vec toVec(glm::vec3 vector) {
    return {vector.x, vector.y, vector.z};
}

double ageAt(const Spark& spark, double seconds) {
    return std::fmod(spark.age + seconds, 4);
}

Numbers livingAt(const std::vector<Spark>& sparks, double seconds) {
    Numbers living;
    for (std::uint32_t number = 0; number < sparks.size(); ++number) {
        if (ageAt(sparks[number], seconds) < sparks[number].life) {
            living.push_back(number);
        }
    }
    return living;
}

/// A living spark as the picture shows it, in pixels.
struct Streak {
    std::uint32_t number = 0;
    Vec head;
    Vec tail;
    double radius = 0;
    Vec light;

    /// From 0 at the tail to 1 at the head, for the part that is nearest to the point.
    [[nodiscard]] double along(Vec point) const {
        return std::clamp(dot(point - tail, head - tail) / dot(head - tail, head - tail), 0.0, 1.0);
    }
    [[nodiscard]] double gap(Vec point) const { return length(point - mix(tail, head, along(point))); }
};

/// Each spark's place comes straight from the time since its burst, with no steps and no state.
std::vector<Streak> streaksAt(double seconds, const Picture& picture, double distance = 14) {
    const double side = std::min(picture.width, picture.height);
    // The eye looks down the z axis, and sees an eighth of a turn across the shorter side.
    const auto project = [&](Vec place) {
        const double scale = side / 2 / std::tan(wholeTurn / 16) / (distance - place.z);
        return Vec{picture.width / 2.0 + scale * (place.x - 0.4),
                   picture.height / 2.0 - scale * (place.y + 0.8), 0};
    };
    const std::vector<Shell> shells = makeShells();
    const std::vector<Spark> sparks = makeSparks(0);
    const std::vector<glm::u8vec4> palette = makePalette();

    std::vector<Streak> streaks;
    for (const std::uint32_t number : livingAt(sparks, seconds)) {
        const Spark& spark = sparks[number];
        const Shell& shell = shells[spark.shell / sizeof(Shell)];
        const double age = ageAt(spark, seconds);
        const double slowed = (1 - std::exp(-1.2 * age)) / 1.2;
        const Vec gravity{0, -0.5, 0};
        const Vec head = toVec(shell.center) + slowed * toVec(spark.launch) + (age - slowed) / 1.2 * gravity;
        const Vec tail = head - age / 2 * (std::exp(-1.2 * age) * toVec(spark.launch) + slowed * gravity);
        const Vec color =
            mix(1 / 255.0 * toVec(glm::vec3{palette[shell.color]}), gray(1), std::exp(-5 * age));
        if (distance - std::max(head.z, tail.z) >= 0.5) {
            streaks.push_back({number, project(head), project(tail), 0.7 + 0.035 * side / (distance - head.z),
                               (1 - std::pow(age / spark.life, 2)) * color});
        }
    }
    return streaks;
}

Verdict showsFireworks(const Picture& picture, double seconds, const std::string& name,
                       double distance = 14) {
    const std::vector<Streak> streaks = streaksAt(seconds, picture, distance);
    // Each pixel tries only the streaks whose box it is in.
    std::vector<std::vector<const Streak*>> nearby(std::size_t{picture.width} * picture.height);
    for (const Streak& streak : streaks) {
        const auto range = [&](double from, double to, double size) {
            return std::pair{
                static_cast<std::size_t>(std::clamp(std::min(from, to) - streak.radius, 0.0, size)),
                static_cast<std::size_t>(std::clamp(std::max(from, to) + streak.radius + 1, 0.0, size))};
        };
        const auto [left, right] = range(streak.head.x, streak.tail.x, picture.width);
        const auto [top, bottom] = range(streak.head.y, streak.tail.y, picture.height);
        for (std::size_t y = top; y < bottom; ++y) {
            for (std::size_t x = left; x < right; ++x) {
                nearby[y * picture.width + x].push_back(&streak);
            }
        }
    }
    const Scene scene = [&](double x, double y) {
        Vec brightest = nightLight;
        for (const Streak* streak :
             nearby[static_cast<std::size_t>(y) * picture.width + static_cast<std::size_t>(x)]) {
            const double nearness = 1 - smoothStep(0, streak->radius, streak->gap({x, y, 0}));
            const Vec light =
                nearness * (0.08 + 0.92 * std::pow(streak->along({x, y, 0}), 2)) * streak->light;
            brightest = {std::max(brightest.x, light.x), std::max(brightest.y, light.y),
                         std::max(brightest.z, light.z)};
        }
        return brightest;
    };
    // The shader measures from the pixel's center, so the rounding of corners plays no part.
    return matchesScene(picture, scene, name, {.reach = 0.02});
}

/// Gives `body` a GPU with the chapter's features, and the show's sparks, whose shells are on that GPU.
void withSparks(const std::function<void(const Gpu&, std::vector<Spark>)>& body) {
    const auto giveSparks = [&](const Gpu& gpu) {
        const std::vector<Shell> shells = makeShells();
        const AddressedBuffer buffer =
            uploadAddressedBuffer(gpu, std::as_bytes(std::span{shells}), sparkReaders);
        body(gpu, makeSparks(buffer.address));
    };
    withGpuAlone(giveSparks, {.amend = enableStorageFeatures});
}

/// Steps to each of the times in turn, and draws the last.
Picture drawAfter(const Gpu& gpu, const std::vector<Spark>& sparks, const std::vector<double>& times) {
    SparkMotion motion{gpu, sparks};
    const SparkRenderer renderer{gpu, offscreenFormat, motion, nullptr};
    return drawOffscreen(gpu, {160, 120}, blendTarget, [&](const Frame& frame) {
        for (const double seconds : times) {
            motion.record(frame.commands, seconds);
        }
        renderer.record(frame, {.target = {0.4f, -0.8f, 0}, .distance = 14});
    });
}

/// Several tests look at this one run.
const Run& ordinaryRun() {
    static const Run run = draw(chapter);
    return run;
}

TEST_CASE("the sparks are where gravity and drag have taken them") {
    const auto note = readLesson(chapter, "Storage buffers");
    const Run& run = ordinaryRun();
    CHECK(showsFireworks(run.picture(), drawnAt, "27_fireworks"));
    CHECK(matchesStored(run, chapter));
    CHECK(frameIsSteady(run));
}

TEST_CASE("sparks behind the eye are not drawn") {
    const auto note = readLesson(chapter, "Indirect draws");
    CHECK(showsFireworks(draw(chapter, {"--distance", "2", "--size", "48x64"}).picture(), drawnAt,
                         "27_within", 2));
}

TEST_CASE("each step goes on from the last, through bursts and pauses") {
    const auto note = readLesson(chapter, "Frames that share state");
    withSparks([](const Gpu& gpu, const std::vector<Spark>& sparks) {
        CHECK(
            showsFireworks(drawAfter(gpu, sparks, {0, 0.3, 0.3, 9.5, 9.6, 10.1, 10.45}), 10.45, "27_later"));
    });
}

TEST_CASE("the C++ structs have the offsets and strides that the shaders were compiled with") {
    const auto note = readLesson(chapter, "std430");
    constexpr std::uint32_t opDecorate = 71;
    constexpr std::uint32_t opMemberDecorate = 72;
    constexpr std::uint32_t arrayStride = 6;
    constexpr std::uint32_t offset = 35;
    for (const std::span<const std::uint32_t> spirv : {shaders::sparkStepComp, shaders::sparkVert}) {
        std::map<std::uint32_t, Numbers> offsetsOf;
        std::set<std::size_t> strides;
        // After a header of five words, each instruction starts with its length and its opcode.
        for (std::size_t at = 5; at < spirv.size(); at += spirv[at] >> 16) {
            const std::uint32_t opcode = spirv[at] & 0xFFFF;
            if (opcode == opMemberDecorate && spirv[at + 3] == offset) {
                offsetsOf[spirv[at + 1]].push_back(spirv[at + 4]);
            } else if (opcode == opDecorate && spirv[at + 2] == arrayStride) {
                strides.insert(spirv[at + 3]);
            }
        }
        const auto hasStruct = [&](const Numbers& offsets) {
            return std::ranges::any_of(offsetsOf, [&](const auto& type) { return type.second == offsets; });
        };
        CHECK(hasStruct({offsetof(Spark, position), offsetof(Spark, age), offsetof(Spark, velocity),
                         offsetof(Spark, life), offsetof(Spark, launch), offsetof(Spark, shell)}));
        CHECK(hasStruct({offsetof(Shell, center), offsetof(Shell, color)}));
        CHECK(strides == std::set{sizeof(std::uint32_t), sizeof(Spark)});
    }
}

TEST_CASE("the list has each living spark once, and no other") {
    const auto note = readLesson(chapter, "Atomics");
    withSparks([](const Gpu& gpu, std::vector<Spark> sparks) {
        // One workgroup is 64.
        for (const std::size_t count : {sparks.size(), std::size_t{65}, std::size_t{1}}) {
            sparks.resize(count);
            SparkMotion motion{gpu, sparks};
            for (const double seconds : {0.0, 2.25, 3.5, 4.0}) {
                CAPTURE(count, seconds);
                runOnce(gpu, [&](const auto& commands) { motion.record(commands, seconds); });
                Numbers listed = motion.downloadLiving();
                std::ranges::sort(listed);
                const Numbers expected = livingAt(sparks, seconds);
                CHECK(listed.size() == expected.size());
                CHECK(std::ranges::equal(listed, expected));
            }
        }
    });
}

TEST_CASE("the order of the list does not show") {
    const auto note = readLesson(chapter, "Any order, one picture");
    withSparks([](const Gpu& gpu, std::vector<Spark> sparks) {
        const Picture forward = drawAfter(gpu, sparks, {0});
        std::ranges::reverse(sparks);
        CHECK(matchesPicture(drawAfter(gpu, sparks, {0}), forward, "27_reversed", {.channel = 0}));
    });
}

TEST_CASE("a frame is one dispatch and one indirect draw, and the CPU learns the count only at the end") {
    const auto note = readLesson(chapter, "Indirect draws");
    const Run& run = ordinaryRun();
    const Trace frame = run.trace.frames().back();
    CHECK(frame.inOrder({"vkCmdUpdateBuffer", "vkCmdDispatch", "vkCmdDrawIndirect"}));
    CHECK(frame.count("vkCmdDraw*") == 1);
    CHECK(frame.count("vkCmdCopy*|vkCmdBindVertexBuffers*") == 0);
    CHECK(frame.first("vkCmdDrawIndirect")["buffer"] == frame.first("vkCmdUpdateBuffer")["dstBuffer"]);
    const std::size_t living = livingAt(makeSparks(0), drawnAt).size();
    CHECK_THAT(run.outcome.out, containsText("drew " + std::to_string(living) + " of 5000 sparks"));
}

// Validation is content once the last frame's draw is waited for, and does not ask for this.
TEST_CASE("a step can see what the last step wrote") {
    const auto note = readLesson(chapter, "Frames that share state");
    const Trace frame = ordinaryRun().trace.frames().back();
    const Value barrier =
        frame.before(frame.first("vkCmdUpdateBuffer")).last("vkCmdPipelineBarrier2")["memoryBarriers"][0];
    CHECK(barrier["srcStageMask"].has("VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT"));
    CHECK(barrier["srcAccessMask"].has("VK_ACCESS_2_SHADER_STORAGE_WRITE_BIT"));
    CHECK(barrier["dstStageMask"].has("VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT"));
    CHECK(barrier["dstAccessMask"].has("VK_ACCESS_2_SHADER_STORAGE_READ_BIT"));
}

TEST_CASE("the shells are reached by an address, with the feature, the usage and the allocation's flag") {
    const auto note = readLesson(chapter, "Device addresses");
    const Trace& trace = ordinaryRun().trace;
    CHECK(trace.first("vkCreateDevice")["VkPhysicalDeviceVulkan12Features"]["bufferDeviceAddress"] == true);
    const Call created =
        trace.all("vkCreateBuffer").with("buffer", trace.last("vkGetBufferDeviceAddress")["buffer"])[0];
    CHECK(created["usage"].has("VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT"));
    CHECK(trace.after(created).first("vkAllocateMemory")["VkMemoryAllocateFlagsInfo"]["flags"].has(
        "VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT"));
}

TEST_CASE("the palette is bytes, seen through a buffer view") {
    const auto note = readLesson(chapter, "Texel buffers");
    const Trace& trace = ordinaryRun().trace;
    const Call view = trace.first("vkCreateBufferView");
    CHECK(view["format"] == "VK_FORMAT_R8G8B8A8_UNORM");
    const Value write = trace.after(view).first("vkUpdateDescriptorSets")["descriptorWrites"][0];
    CHECK(write["descriptorType"] == "VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER");
    CHECK(write["texelBufferView"][0] == view["view"]);
}

TEST_CASE("the fragments at the picked pixel note their sparks") {
    const auto note = readLesson(chapter, "Stores from fragments");
    const Run run = draw(chapter, {"--pick", "92,58"});
    REQUIRE_THAT(run.outcome.out, containsText("Sparks at 92,58: ["));
    std::istringstream printed{run.outcome.out.substr(run.outcome.out.find('[') + 1)};
    const Numbers picked{std::istream_iterator<std::uint32_t>{printed}, {}};

    Numbers expected;
    for (const Streak& streak : streaksAt(drawnAt, run.picture())) {
        const double inside = streak.radius - streak.gap({92.5, 58.5, 0});
        // On the very rim, rounding decides.
        if (std::abs(inside) < 0.02 ? std::ranges::count(picked, streak.number) > 0 : inside > 0) {
            expected.push_back(streak.number);
        }
    }
    CHECK(expected.size() > 2);
    CHECK(picked == expected);
    CHECK(matchesPicture(run.picture(), ordinaryRun().picture(), "27_picked", {.channel = 0}));
    CHECK(frameIsSteady(run));
}

TEST_CASE("a GPU without stores from fragments draws the same, and says that it cannot pick") {
    const auto note = readLesson(chapter, "Stores from fragments");
    const Run run = draw(chapter, {"--pick", "92,58", "--simulate", "minimum"});
    CHECK_THAT(run.outcome.err, containsText("lacks fragmentStoresAndAtomics"));
    CHECK_THAT(run.outcome.out, !containsText("Sparks at"));
    CHECK(matchesPicture(run.picture(), ordinaryRun().picture(), "27_minimum", {.channel = 0}));
}

TEST_CASE("--pick takes only a pixel of the picture") {
    CHECK(parsePixel("63,47", {64, 48}) == glm::uvec2{63, 47});
    for (const char* text : {"64,0", "0,48", "-1,2", "3", "3,", "3x4", "3,4,5", "a,b", "99999999999,1"}) {
        CAPTURE(text);
        CHECK_THROWS_WITH(parsePixel(text, {64, 48}), containsText("from 0,0 to 63,47"));
    }
    CHECK(runChapter(chapter, {"--pick", "middle"}).exitedWith(2));
}

} // namespace
} // namespace steps::test
