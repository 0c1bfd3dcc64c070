#include "12_descriptors/fractal_sets.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "19_textures/texture.hpp"
#include "32_shader_tooling/live_effect.hpp"
#include "drawing.hpp"
#include "offscreen.hpp"
#include "shaders/fractal.comp.h"
#include "with_gpu.hpp"

#include <deque>

namespace steps::test {
namespace {

constexpr const char* chapter = "32_shader_tooling";
constexpr auto fragment = vk::ShaderStageFlagBits::eFragment;

/// The declarations are on line 3.
std::string shaderWith(const std::string& declarations, const std::string& color) {
    return "#version 450\nlayout(location = 0) out vec4 pixel;\n" + declarations +
           "\nvoid picture() { pixel = " + color + "; }\nvoid sketch() { pixel = vec4(0, 0, 1, 1); }\n";
}

/// What a LiveEffect has told, from any thread.
class Hearing {
public:
    LiveEffect::Listener listener() {
        return [this](const Effect* effect, const std::string& error) {
            const std::scoped_lock lock{mutex_};
            heard_.push_back(effect != nullptr ? "loaded" : error);
            told_.notify_one();
        };
    }

    std::string next() {
        std::unique_lock lock{mutex_};
        REQUIRE(told_.wait_for(lock, std::chrono::seconds{30}, [&] { return !heard_.empty(); }));
        std::string first = std::move(heard_.front());
        heard_.pop_front();
        return first;
    }

private:
    std::mutex mutex_;
    std::condition_variable told_;
    std::deque<std::string> heard_;
};

TEST_CASE("each entry point of one module draws its own picture") {
    const auto note = readLesson(chapter, "Several entry points");
    const Run sketch = draw(chapter, {"--sketch", "on"});
    const Scene coordinates = [](double x, double y) {
        const Vec at{(2 * x - 200) / 150, (2 * y - 150) / 150, 0};
        const double u = 4 * std::atan2(at.y, at.x) / wholeTurn;
        const double v = 0.7 / (length(at) + 0.001) + 0.4 * drawnAt;
        return Vec{u - std::floor(u), v - std::floor(v), 0};
    };
    // In the very middle, the rings are finer than the oracle's reach.
    const Scene outside = [&](double x, double y) {
        return std::hypot(x - 100, y - 75) < 15 ? lightAt(sketch.picture(), x, y) : coordinates(x, y);
    };
    CHECK(matchesScene(sketch.picture(), outside, "32_sketch", {.channel = 2}));
    CHECK(frameIsSteady(sketch));
    const Trace pipelines = sketch.trace.all("vkCreateGraphicsPipelines");
    REQUIRE(pipelines.size() == 2);
    CHECK(pipelines[0]["createInfos"][0]["stages"][1]["name"] == "picture");
    CHECK(pipelines[1]["createInfos"][0]["stages"][1]["name"] == "sketch");
    const Trace modules = sketch.trace.all("vkCreateShaderModule");
    CHECK(modules[1]["codeSize"] == modules[3]["codeSize"]);
    CHECK(matchesStored(draw(chapter), chapter, 4));
}

TEST_CASE("reflection finds the layouts that chapter 12 wrote by hand") {
    const auto note = readLesson(chapter, "Reflection");
    const ShaderInterface shader = reflect(shaders::fractalComp, vk::ShaderStageFlagBits::eCompute);
    CHECK(std::ranges::equal(bindingsOfSet(shader, 0), canvasBindings));
    CHECK(std::ranges::equal(bindingsOfSet(shader, 1), parameterBindings));
    CHECK(bindingsOfSet(shader, 2).empty());
}

TEST_CASE("reflection tells each kind of descriptor, and the size of an array") {
    const auto note = readLesson(chapter, "Reflection");
    const std::string text = shaderWith("layout(binding = 5) uniform texture2D many[7];"
                                        "layout(binding = 1) readonly buffer Data { float numbers[]; };"
                                        "layout(binding = 2) uniform textureBuffer texels;"
                                        "layout(binding = 3) uniform sampler one;"
                                        "layout(binding = 3) uniform sampler same;",
                                        "vec4(1)");
    const auto bindings = bindingsOfSet(reflect(compileFragmentShader({"", text}, "picture"), fragment), 0);
    REQUIRE(bindings.size() == 4);
    CHECK(bindings[0].descriptorType == vk::DescriptorType::eStorageBuffer);
    CHECK(bindings[1].descriptorType == vk::DescriptorType::eUniformTexelBuffer);
    CHECK(bindings[2].descriptorType == vk::DescriptorType::eSampler);
    CHECK((bindings[3].binding == 5 && bindings[3].descriptorCount == 7));
}

TEST_CASE("a shader gets its constants and textures wherever it puts them") {
    const auto note = readLesson(chapter, "A layout to fit");
    const TemporaryFolder folder;
    const std::string file = folder.path() / "mine.glsl";
    writeFile(file, "\xEF\xBB\xBF" +
                        shaderWith(
                            "layout(push_constant) uniform In { vec3 other; vec2 size; float seconds; };\r\n"
                            "layout(binding = 9) uniform sampler2D a;",
                            "vec4(gl_FragCoord.x / size.x + other.x, 15 * seconds, textureSize(a, 0).x, 1)"));
    const Scene expected = [](double x, double) { return Vec{x / 200, 15 * drawnAt, 1}; };
    CHECK(matchesScene(draw(chapter, {"--shader", file}).picture(), expected, "32_moved"));
}

TEST_CASE("a change counts once, and only when it has settled") {
    const auto note = readLesson(chapter, "Watching a file");
    ChangeFinder finder{"old"};
    std::string answers;
    for (const std::optional<std::string>& look : std::vector<std::optional<std::string>>{
             "old", "old", {}, {}, "ne", "new", "new", "new", "old", "old"}) {
        answers += finder.isNew(look) ? 'y' : '-';
    }
    CHECK(answers == "------y--y");
}

TEST_CASE("a bad edit keeps the old pipeline and is told, and a good one takes over") {
    const auto note = readLesson(chapter, "Surviving a bad edit");
    const TemporaryFolder folder;
    const std::filesystem::path file = folder.path() / "mine.glsl";
    writeFile(file, shaderWith("", "vec4(1, 0, 0, 1)"));
    const std::vector<std::pair<std::string, std::string>> badEdits{
        {shaderWith("float broken = nowhere;", "vec4(1)"), "mine.glsl:3"},
        {"#version 450\nvoid picture() {}\n", "sketch()"},
        {"", "picture()"},
        {shaderWith("layout(binding = 0) uniform samplerCube sky;", "vec4(1)"), "sky is not a sampler2D"},
        {shaderWith("layout(set = 1, binding = 0) uniform sampler2D a;", "vec4(1)"), "in set 0"},
        {shaderWith("layout(location = 0) in vec2 uv;", "uv.xyxy"), "passes nothing on"},
        {shaderWith("layout(location = 1) out vec4 more;", "vec4(1)"), "one output"},
        {shaderWith("layout(push_constant) uniform In { mat4 a[3]; };", "a[2][0]"), "128 bytes"},
        {shaderWith("layout(push_constant) uniform In { float size; };", "vec4(size)"), "make size a vec2"},
        {shaderWith("", "vec4(double(gl_FragCoord.x) / 3.0lf)"), "optional feature"},
    };
    withGpu([&](const Gpu& gpu, Window&) {
        Hearing hearing;
        LiveEffect effect{gpu, {.targetFormat = offscreenFormat}, 1, file, hearing.listener()};
        const auto color = [&] {
            const auto record = [&](const Frame& frame) { effect.record(frame, false); };
            return pixelAt(drawOffscreen(gpu, {8, 8}, colorTarget, record), 4, 4);
        };
        REQUIRE(hearing.next() == "loaded");
        for (const auto& [text, message] : badEdits) {
            replaceFile(file, text);
            CHECK_THAT(hearing.next(), containsText(message));
            CHECK(color() == Pixel{255, 0, 0});
        }
        std::filesystem::remove(file);
        replaceFile(file, shaderWith("", "vec4(0, 1, 0, 1)"));
        REQUIRE(hearing.next() == "loaded");
        CHECK(color() == Pixel{0, 255, 0});
    });
}

TEST_CASE("an old pipeline lives until its last frame is done, with no idle wait") {
    const auto note = readLesson(chapter, "Letting go of the old one");
    const TemporaryFolder folder;
    const std::filesystem::path file = folder.path() / "mine.glsl";
    writeFile(file, shaderWith("", "vec4(1)"));
    const Trace trace = withGpu([&](const Gpu& gpu, Window& window) {
        Hearing hearing;
        FrameLoop loop{gpu, window, {.use = colorTarget, .frameLimit = 6}};
        LiveEffect effect{gpu, {.targetFormat = loop.format()}, 2, file, hearing.listener()};
        REQUIRE(hearing.next() == "loaded");
        loop.run({.draw = [&](const Frame& frame) {
            if (loop.framesPresented() == 2) {
                replaceFile(file, shaderWith("", "vec4(0.5)"));
                REQUIRE(hearing.next() == "loaded");
            }
            effect.record(frame, false);
        }});
    });
    const std::vector<Trace> frames = trace.frames();
    CHECK(frames.at(2).count("vkDestroyPipeline|vkDeviceWaitIdle|vkQueueWaitIdle") == 0);
    CHECK(frames.at(3).count("vkDestroyPipeline") == 2);
}

TEST_CASE("a file that is missing is written, and one with a mistake is left as it is") {
    const TemporaryFolder folder;
    const std::string file = folder.path() / "mine.glsl";
    const Run written = draw(chapter, {"--shader", file});
    CHECK_THAT(readFile(file), containsText("void picture()"));
    writeFile(file, "nonsense");
    const Run broken = draw(chapter, {"--shader", file});
    CHECK_THAT(broken.outcome.err, containsText("mine.glsl:1"));
    CHECK(matchesPicture(broken.picture(), written.picture(), "32_built_in", {.channel = 0}));
    CHECK(readFile(file) == "nonsense");
    CHECK(runChapter(chapter, {"--shader", folder.path()}).exitedWith(1));
}

} // namespace
} // namespace steps::test
