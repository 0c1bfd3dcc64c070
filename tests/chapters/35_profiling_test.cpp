#include "14_graphics_pipeline/rendering.hpp"
#include "22_blending/blending.hpp"
#include "35_profiling/interface.hpp"
#include "35_profiling/profiler.hpp"
#include "drawing.hpp"
#include "offscreen.hpp"
#include "with_gpu.hpp"

#include <sstream>

namespace steps::test {
namespace {

constexpr const char* chapter = "35_profiling";

/// The words of a pass's row in the printed table.
Words rowOf(const Run& run, const std::string& pass) {
    const std::size_t start = run.outcome.out.find('\n' + pass + ' ');
    REQUIRE(start != std::string::npos);
    std::istringstream text{run.outcome.out.substr(start)};
    Words row(5);
    for (std::string& word : row) {
        text >> word;
    }
    return row;
}

double thicknessAt(double x, double y) {
    double sum = 0;
    for (int layer = 0; layer < 8; ++layer) {
        sum += 0.5 + 0.5 * std::sin(6 * x / 200 + 9 * y / 150 * std::cos(layer) + drawnAt + 2.4 * layer);
    }
    return 0.4 * std::pow(y / 150, 3) * sum / 8;
}

TEST_CASE("ticks become milliseconds by the period, across a wrap and on a counter that is far along") {
    const auto note = readLesson(chapter, "Timestamps");
    CHECK(millisecondsBetween(1000, 3000, 64, 1) == Approx(0.002));
    CHECK(millisecondsBetween(1000, 3000, 36, 52.08f) == Approx(0.10416));
    CHECK(millisecondsBetween((std::uint64_t{1} << 36) - 500, 1500, 36, 1) == Approx(0.002));
    CHECK(millisecondsBetween(~std::uint64_t{0} - 9, ~std::uint64_t{0}, 64, 1e6f) == Approx(9));
}

TEST_CASE("each pass lies between two timestamps, which are read later and with no wait") {
    const auto note = readLesson(chapter, "Reading without waiting");
    const Run run = draw(chapter, {"--simulate", "lagging"});
    const std::vector<Trace> frames = run.trace.frames();
    CHECK(frames.at(1).count("vkGetQueryPoolResults") == 0);
    const Trace& last = frames.at(2);
    CHECK(last.count("vkCmdWriteTimestamp2") == 6);
    CHECK(last.inOrder({"vkWaitForFences", "vkGetQueryPoolResults", "vkCmdResetQueryPool",
                        "vkCmdWriteTimestamp2", "vkCmdDrawIndexed", "vkCmdWriteTimestamp2"}));
    CHECK(last.count("vkQueueWaitIdle|vkDeviceWaitIdle") == 0);
    for (const Call& call : last.all("vkGetQueryPoolResults")) {
        CHECK(call["flags"].texts() == Words{"VK_QUERY_RESULT_64_BIT"});
        CHECK(call["result"] == "VK_SUCCESS");
    }
    CHECK(std::stod(rowOf(run, "mist")[1]) > 0);
}

TEST_CASE("the counts are those of what was drawn, or their lack is told") {
    const auto note = readLesson(chapter, "Pipeline statistics");
    const Run run = draw(chapter);
    if (driverName() == "swiftshader") {
        CHECK_THAT(run.outcome.err, containsText("lacks pipelineStatisticsQuery"));
        CHECK(rowOf(run, "mist")[2] == "-");
        return;
    }
    const Words mist = rowOf(run, "mist");
    CHECK((mist[2] == "3" && mist[3] == "1"));
    // Fragments are shaded in groups, which may reach over the edge.
    CHECK(std::stod(mist[4]) >= 200 * 150);
    CHECK(std::stod(mist[4]) < 1.2 * 200 * 150);
    std::uint64_t indices = 0;
    const Trace frame = run.trace.frames().front();
    for (const Call& call : frame.before(frame.first("vkCmdDraw")).all("vkCmdDrawIndexed")) {
        indices += call["indexCount"].integer();
    }
    CHECK(rowOf(run, "cubes")[3] == std::to_string(indices / 3));
}

TEST_CASE("the mist lies over the cubes") {
    const Run clear = draw(chapter, {"--interface", "off", "--mist", "off"});
    const Scene misty = [&](double x, double y) {
        return mix(lightAt(clear.picture(), x, y), {0.6, 0.7, 0.9}, thicknessAt(x, y));
    };
    const Run run = draw(chapter, {"--interface", "off"});
    CHECK(matchesScene(run.picture(), misty, "35_mist", {.channel = 2}));
}

TEST_CASE("a shader prints what it has worked out, through either layer") {
    const auto note = readLesson(chapter, "Printing from a shader");
    const Run run =
        runChapter(chapter, {"--print", "--validation", "on", "--size", "200x150", "--frames", "3"},
                   GENERATE(false, true) ? withSystemValidation() : Environment{});
    REQUIRE(run.exitedWith(0));
    // A current layer warns of what it changes in order to print. Nothing else may be found.
    for (const Finding& finding : run.findings.all) {
        INFO(finding.text);
        // Layer 1.4.309 has one id for all its warnings about printing, so there the words tell.
        const bool forcesFeature = finding.id == "WARNING-DEBUG-PRINTF" &&
                                   finding.text.find("Internal Warning: Forcing ") != std::string::npos;
        CHECK((forcesFeature || finding.id == "VALIDATION-SETTINGS" ||
               finding.id == "WARNING-Setting-Limit-Adjusted"));
    }
    const std::string words = "at 100.5, 75.5 the mist is ";
    const std::size_t at = run.outcome.out.rfind(words);
    INFO(run.describe());
    REQUIRE(at != std::string::npos);
    CHECK(std::stod(run.outcome.out.substr(at + words.size())) ==
          Approx(thicknessAt(100.5, 75.5)).margin(2e-5));
}

TEST_CASE("Dear ImGui's shapes are drawn in their colors, within their clip rectangles") {
    const auto note = readLesson(chapter, "Dear ImGui");
    withGpu([](const Gpu& gpu, Window& window) {
        Interface ui{gpu, window, offscreenFormat, 1};
        const Picture picture = drawOffscreen(gpu, {40, 30}, blendTarget, [&](const Frame& frame) {
            beginRendering(frame.commands, frame.view, frame.extent, {});
            frame.commands.endRendering();
            ui.beginFrame(frame, {});
            ImGui::GetBackgroundDrawList()->AddRectFilled({0, 0}, {20, 20}, IM_COL32(200, 100, 50, 255));
            ImDrawList& front = *ImGui::GetForegroundDrawList();
            front.PushClipRect({-5, 10}, {30, 99});
            front.AddRectFilled({10, 0}, {40, 30}, IM_COL32(0, 0, 255, 255));
            front.PopClipRect();
            ui.record(frame);
        });
        const Oracle expected = [](std::uint32_t x, std::uint32_t y) {
            return x >= 10 && x < 30 && y >= 10 ? Pixel{0, 0, 255}
                   : x < 20 && y < 20           ? Pixel{200, 100, 50}
                                                : Pixel{};
        };
        CHECK(matchesOracle(picture, expected, "35_interface"));
    });
    CHECK(toScissor({-5, 4, 99, 6}, {2, 2}, {40, 30}) == vk::Rect2D{{0, 8}, {40, 4}});
}

} // namespace
} // namespace steps::test
