#include "16_push_constants/constants.hpp"
#include "common/error.hpp"
#include "drawing.hpp"
#include "oracles/flat_shapes.hpp"
#include "twin.hpp"
#include "vulkan_text.hpp"

#include <bit>

namespace steps::test {
namespace {

constexpr const char* chapter = "16_push_constants";

Scene comets(const Picture& picture, double seconds, int bands) {
    struct Star {
        FlatShape shape;
        Vec color;
        int bands = 0;
    };
    // From the top layer down: the heads, and then the tails.
    std::vector<Star> stars;
    const auto add = [&](int comet, int star) {
        const double time = seconds - 0.13 * star;
        const Vec center{0.8 * std::sin((0.55 + 0.06 * comet) * time + 2.4 * comet),
                         0.58 * std::sin((1.25 - 0.07 * comet) * time + 1.1 * comet + 0.6)};
        stars.push_back({{center, star == 0 ? 0.11 : 0.055 - 0.0033 * star, time * (comet - 4.5) / 2},
                         hue(comet / 9.0),
                         star == 0 ? bands : 0});
    };
    for (int comet = 8; comet >= 0; --comet) {
        add(comet, 0);
    }
    for (int index = 9 * 14 - 1; index >= 0; --index) {
        add(index / 14, 1 + index % 14);
    }
    return [&picture, stars](double x, double y) {
        const Vec point = toSquareClip(picture, x, y);
        for (const Star& star : stars) {
            if (const std::optional<double> shade = starShade(star.shape, point)) {
                return (star.bands == 0 ? *shade : std::ceil(*shade * star.bands) / star.bands) * star.color;
            }
        }
        return nightLight;
    };
}

TEST_CASE("each comet has its own path and color") {
    const auto note = readLesson(chapter, "Pushing");
    const Run run = draw(chapter);
    CHECK(matchesScene(run.picture(), comets(run.picture(), drawnAt, 5), "16_comets"));
    CHECK(matchesStored(run, chapter, 8));

    const Run later = runChapter(chapter, {"--frames", "20", "--size", "120x161"});
    REQUIRE(later.clean());
    CHECK(matchesScene(later.picture(), comets(later.picture(), secondsAt(20), 5), "16_later"));
}

TEST_CASE("--bands reaches the heads as a specialization constant") {
    const auto note = readLesson(chapter, "Specialization constants");
    const Run run = draw(chapter, {"--bands", "2"});
    CHECK(matchesScene(run.picture(), comets(run.picture(), drawnAt, 2), "16_bands"));
    const Value info =
        run.trace.last("vkCreateGraphicsPipelines")["createInfos"][0]["stages"][1]["specializationInfo"];
    CHECK(info["data"].bytesAs<std::uint32_t>() == 2);
}

TEST_CASE("a range has to fit every GPU") {
    const auto note = readLesson(chapter, "Ranges");
    constexpr auto vertex = vk::ShaderStageFlagBits::eVertex;
    CHECK(pushRange(vertex, 112, 16) ==
          vk::PushConstantRange{.stageFlags = vertex, .offset = 112, .size = 16});
    CHECK_THROWS_WITH(pushRange(vertex, 116, 16), containsText("only 128"));
    CHECK_THROWS_WITH(pushRange(vertex, 0xFFFFFFFC, 8), containsText("only 128"));
    CHECK_THROWS_WITH(pushRange(vertex, 2, 4), containsText("4-byte words"));
    CHECK_THROWS_WITH(pushRange(vertex, 0, 6), containsText("4-byte words"));
    CHECK_THROWS_AS(pushRange(vertex, 0, 0), Error);
}

TEST_CASE("a specialization lists each id once, with its last value") {
    const auto note = readLesson(chapter, "Specialization constants");
    Specialization constants;
    constants.set(7, 1U);
    constants.set(3, 0.5f);
    constants.set(7, 9U);
    const vk::SpecializationInfo info = constants.info();
    std::map<std::uint32_t, std::uint32_t> values;
    for (const vk::SpecializationMapEntry& entry : std::span{info.pMapEntries, info.mapEntryCount}) {
        REQUIRE(entry.size == 4);
        REQUIRE(entry.offset + entry.size <= info.dataSize);
        values[entry.constantID] = static_cast<const std::uint32_t*>(info.pData)[entry.offset / 4];
    }
    CHECK(info.mapEntryCount == 2);
    CHECK(values[7] == 9);
    CHECK(std::bit_cast<float>(values[3]) == 0.5f);
}

TEST_CASE("all that moves is pushed, and no buffer or descriptor takes part") {
    const auto note = readLesson(chapter, "Pushing");
    const Run run = draw(chapter);
    const Trace frame = run.trace.frames().back();
    CHECK(frame.count("vkCmdDrawIndexed") == 9 * 15);
    CHECK(frame.count("vkCmdPushConstants") == 9 * 15 + 9 * 2);
    CHECK(run.trace.count("vkCmdBindDescriptorSets") == 0);
    CHECK(frameIsSteady(run));
}

TEST_CASE("the comets in plain C have exactly the same pixels") {
    const auto note = readLesson(chapter, "Pushing");
    checkTwinDrawsTheSame(chapter);
}

} // namespace
} // namespace steps::test
