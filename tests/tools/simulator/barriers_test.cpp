// The tests' vocabulary has to accept every barrier that prevents a hazard, and no other.
#include "common/files.hpp"
#include "formats/text.hpp"
#include "support/barriers.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace steps::test {
namespace {

using Texts = std::vector<std::string>;

const std::string onBuffer = R"("buffer":1,"offset":0,"size":64)";

std::string onImage(const char* from, const char* to, int level = 0) {
    return fmt::format(
        R"("image":2,"oldLayout":"{}","newLayout":"{}","subresourceRange":{{"baseMipLevel":{},)"
        R"("levelCount":1,"baseArrayLayer":0,"layerCount":4294967295}})",
        from, to, level);
}

/// `masks` has the source's stage and access, and then the destination's. With no `on`, it is global.
std::string barrier(const std::string& masks, const std::string& on = "") {
    const Texts names = split(masks, ' ');
    const std::string fields = fmt::format(
        R"({{"srcStageMask":["VK_PIPELINE_STAGE_2_{}_BIT"],"srcAccessMask":["VK_ACCESS_2_{}_BIT"],)"
        R"("dstStageMask":["VK_PIPELINE_STAGE_2_{}_BIT"],"dstAccessMask":["VK_ACCESS_2_{}_BIT"]{}{}}})",
        names.at(0), names.at(1), names.at(2), names.at(3), on.empty() ? "" : ",", on);
    return fmt::format(
        R"({{"call":"vkCmdPipelineBarrier2","memoryBarriers":[{}],"bufferMemoryBarriers":[{}],)"
        R"("imageMemoryBarriers":[{}]}})",
        on.empty() ? fields : "", on.starts_with("\"buffer") ? fields : "",
        on.starts_with("\"image") ? fields : "");
}

Verdict judge(const Hazard& hazard, const Texts& barriers) {
    const TemporaryFolder folder;
    writeFile(
        folder.path() / "trace",
        fmt::format(
            "{{\"version\":1}}\n{}\n{}{}",
            R"({"call":"vkCreateBuffer","buffer":1,"size":64,"usage":["VK_BUFFER_USAGE_INDEX_BUFFER_BIT"]})",
            fmt::join(barriers, "\n"), barriers.empty() ? "" : "\n"));
    return isPrevented(Trace::read(folder.path() / "trace"), hazard);
}

constexpr Use indexRead{VK_PIPELINE_STAGE_2_INDEX_INPUT_BIT, VK_ACCESS_2_INDEX_READ_BIT};
constexpr Use sampled{VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT, VK_ACCESS_2_SHADER_SAMPLED_READ_BIT};

TEST_CASE("a read after a write needs both stages and both accesses, on any barrier that covers it") {
    const Hazard hazard{
        .what = "here", .resource = Value::parse("1"), .first = copyWrite, .second = indexRead};
    const std::string exact = "COPY TRANSFER_WRITE INDEX_INPUT INDEX_READ";
    for (const Texts& right : std::vector<Texts>{
             {barrier(exact)},
             {barrier(exact, onBuffer)},
             {barrier(exact, R"("buffer":1,"offset":0,"size":18446744073709551615)")},
             {barrier("ALL_TRANSFER MEMORY_WRITE VERTEX_INPUT MEMORY_READ")},
             {barrier("ALL_COMMANDS MEMORY_WRITE ALL_GRAPHICS MEMORY_READ")},
             {barrier("COPY TRANSFER_WRITE COMPUTE_SHADER NONE"),
              barrier("COMPUTE_SHADER NONE INDEX_INPUT INDEX_READ")},
         }) {
        CAPTURE(right);
        CHECK(judge(hazard, right));
    }
    for (const Texts& wrong : std::vector<Texts>{
             {},
             {barrier(exact, R"("buffer":7,"offset":0,"size":64)")},
             {barrier(exact, R"("buffer":1,"offset":0,"size":63)")},
             {barrier(exact, R"("buffer":1,"offset":4,"size":18446744073709551615)")},
             {barrier("BLIT TRANSFER_WRITE INDEX_INPUT INDEX_READ")},
             {barrier("COPY TRANSFER_READ INDEX_INPUT INDEX_READ")},
             {barrier("COPY TRANSFER_WRITE INDEX_INPUT NONE")},
             {barrier("COPY TRANSFER_WRITE VERTEX_SHADER MEMORY_READ")},
             // An earlier stage holds the read back, but makes nothing visible to it.
             {barrier("COPY TRANSFER_WRITE DRAW_INDIRECT MEMORY_READ")},
             {barrier("BOTTOM_OF_PIPE MEMORY_WRITE TOP_OF_PIPE MEMORY_READ")},
             {barrier("COPY TRANSFER_WRITE COMPUTE_SHADER NONE"),
              barrier("BLIT NONE INDEX_INPUT INDEX_READ")},
             {barrier("COPY NONE INDEX_INPUT INDEX_READ"), barrier("COPY TRANSFER_WRITE BLIT NONE")},
         }) {
        CAPTURE(wrong);
        CHECK_FALSE(judge(hazard, wrong));
    }
    CHECK_THAT(judge(hazard, {barrier(exact, R"("buffer":1,"offset":0,"size":63)")}).message,
               containsText("all of buffer 1 (64 bytes, usage INDEX_BUFFER)") && containsText("size 63"));
}

TEST_CASE("a write after a read needs only the stages, or ones that are logically beyond them") {
    const Hazard hazard{.resource = Value::parse("1"), .first = indexRead, .second = copyWrite};
    CHECK(judge(hazard, {barrier("INDEX_INPUT NONE COPY NONE")}));
    CHECK(judge(hazard, {barrier("FRAGMENT_SHADER NONE COPY NONE")}));
    CHECK(judge(hazard, {barrier("BOTTOM_OF_PIPE NONE TOP_OF_PIPE NONE")}));
    CHECK_FALSE(judge(hazard, {barrier("DRAW_INDIRECT NONE COPY NONE")}));
    CHECK_FALSE(judge(hazard, {barrier("TOP_OF_PIPE NONE COPY NONE")}));
    CHECK_FALSE(judge(hazard, {barrier("INDEX_INPUT NONE BOTTOM_OF_PIPE NONE")}));
}

TEST_CASE("ALL_COMMANDS does not reach the host") {
    const Hazard hazard{.resource = Value::parse("1"),
                        .first = copyWrite,
                        .second = {VK_PIPELINE_STAGE_2_HOST_BIT, VK_ACCESS_2_HOST_READ_BIT}};
    CHECK(judge(hazard, {barrier("COPY TRANSFER_WRITE HOST MEMORY_READ")}));
    CHECK_FALSE(judge(hazard, {barrier("COPY TRANSFER_WRITE ALL_COMMANDS MEMORY_READ")}));
}

TEST_CASE("a layout transition is a write, which comes after the first use and before the second") {
    Hazard hazard{.resource = Value::parse("2"), .first = copyWrite, .second = sampled};
    const std::string exact = "COPY TRANSFER_WRITE FRAGMENT_SHADER SHADER_READ";
    const std::string change = onImage("A", "B");
    CHECK(judge(hazard, {barrier(exact, change)}));
    CHECK(judge(hazard, {barrier("COPY TRANSFER_WRITE BLIT NONE"),
                         barrier("BLIT NONE FRAGMENT_SHADER SHADER_READ", change)}));
    CHECK(judge(hazard, {barrier("COPY TRANSFER_WRITE BLIT NONE", change),
                         barrier("BLIT NONE FRAGMENT_SHADER SHADER_READ")}));
    CHECK_FALSE(judge(hazard, {barrier(exact, onImage("A", "B", 1))}));
    CHECK_FALSE(judge(hazard, {barrier("NONE NONE FRAGMENT_SHADER SHADER_READ", change), barrier(exact)}));
    CHECK_FALSE(judge(hazard, {barrier(exact), barrier("COPY TRANSFER_WRITE NONE NONE", change)}));

    hazard.first = {};
    CHECK(judge(hazard, {barrier("NONE NONE FRAGMENT_SHADER SHADER_READ", change)}));
    CHECK_FALSE(judge(hazard, {barrier("NONE NONE FRAGMENT_SHADER NONE", change)}));
    hazard.first = {.stages = VK_PIPELINE_STAGE_2_COPY_BIT};
    CHECK_FALSE(judge(hazard, {barrier("NONE NONE FRAGMENT_SHADER SHADER_READ", change)}));
}

TEST_CASE("a semaphore's stages count with those that are logically beyond them") {
    const Value fragment = Value::parse(R"(["VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT"])");
    CHECK(holdsBack("it", fragment, VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT));
    CHECK_FALSE(holdsBack("it", fragment, VK_PIPELINE_STAGE_2_VERTEX_SHADER_BIT));
    CHECK(comesAfter("it", fragment, VK_PIPELINE_STAGE_2_VERTEX_SHADER_BIT));
    CHECK_FALSE(comesAfter("it", fragment, VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT));
}

} // namespace
} // namespace steps::test
