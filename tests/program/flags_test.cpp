#include "chapters.hpp"
#include "support/needs.hpp"
#include "support/pictures.hpp"

namespace steps::test {
namespace {

const std::string triangle = "14_graphics_pipeline";

TEST_CASE("--help and --version need no driver") {
    const std::string id = GENERATE(from_range(chaptersFrom("01")));
    INFO(id);
    const Outcome help = runPlainly(id, {"--help"}, withoutDriver());
    CHECK(help.succeeded());
    for (const char* flag :
         {"--frames", "--size", "--headless", "--screenshot", "--gpu", "--validation", "--simulate"}) {
        CHECK_THAT(help.out, containsText(flag));
    }
    const Outcome version = runPlainly(id, {"--version"}, withoutDriver());
    CHECK(version.succeeded());
    CHECK(version.out == id + " (Vulkan Steps " STEPS_VERSION ")\n");
}

TEST_CASE("every chapter takes every flag, and is silent under the system's own validation layer") {
    const std::string id = GENERATE(from_range(chaptersFrom("01")));
    const TemporaryFolder folder;
    const std::filesystem::path file = folder.path() / "größe 1.png";
    const Outcome run = runPlainly(id,
                                   {"--headless", "--frames", "3", "--size", "97x61", "--gpu", "0",
                                    "--validation", "strict", "--screenshot", file.string()},
                                   withSystemValidation());
    INFO(id << ' ' << run.ending() << '\n' << run.err);
    CHECK_THAT(run.err, !containsText("[Vulkan"));
    if (lacksANeed(id, run)) {
        CHECK_FALSE(std::filesystem::exists(file));
        return;
    }
    REQUIRE(run.succeeded());
    if (draws(id)) {
        const Picture picture = readPicture(file);
        CHECK(picture.width == 97);
        CHECK(picture.height == 61);
    } else {
        CHECK_THAT(run.err, containsText("draws nothing"));
        CHECK_FALSE(std::filesystem::exists(file));
    }
}

TEST_CASE("with no layer path set, validation still sits above the simulator") {
    const Outcome run = runPlainly(triangle, {"--headless", "--validation", "strict"},
                                   {{"VK_LAYER_PATH", ""}, {"VK_LOADER_DEBUG", "layer"}});
    REQUIRE(run.succeeded());
    // The loader prints the stack from the program down.
    const std::size_t stack = run.err.find("vkCreateDevice layer callstack");
    const std::size_t simulator = run.err.find("VK_LAYER_STEPS_simulator", stack);
    REQUIRE(simulator != std::string::npos);
    CHECK(run.err.find("VK_LAYER_KHRONOS_validation", stack) < simulator);
}

TEST_CASE("with no display, a run says that it is headless and ends by itself") {
    const Environment noDisplay = GENERATE(Environment{}, Environment{{"DISPLAY", "not a display"}});
    const Outcome run = runPlainly(triangle, {}, noDisplay);
    CHECK(run.succeeded());
    CHECK_THAT(run.err, containsText("this run is headless"));
}

TEST_CASE("--frames presents that many, and frame N is always the same picture") {
    const std::string animated = "09_frame_loop";
    const Run first = runChapter(animated, {"--frames", "012", "--size", "200x200"});
    const Run again = runChapter(animated, {"--frames", "12", "--size", "200x200"});
    const Run earlier = runChapter(animated, {"--frames", "1", "--size", "200x200"});
    CHECK(first.trace.count("vkQueuePresentKHR") == 12);
    CHECK(matchesPicture(again.picture(), first.picture(), "same-frame", {.channel = 0}));
    CHECK((earlier.picture().bytes != first.picture().bytes));
}

TEST_CASE("a screenshot is the same with validation off, on and strict") {
    const Run strict = runChapter(triangle, {"--size", "64x48"});
    const TemporaryFolder folder;
    for (const std::string mode : {"off", "on"}) {
        const std::filesystem::path file = folder.path() / (mode + ".png");
        REQUIRE(runPlainly(triangle, {"--size", "64x48", "--validation", mode, "--screenshot", file.string()})
                    .succeeded());
        CHECK(matchesPicture(readPicture(file), strict.picture(), "validation-" + mode, {.channel = 0}));
    }
}

} // namespace
} // namespace steps::test
