// Every other test trusts the support library to fail when it should.
#include "common/environment.hpp"
#include "common/error.hpp"
#include "support/expect.hpp"
#include "support/pictures.hpp"
#include "support/run.hpp"
#include "support/srgb.hpp"

using namespace steps;
using namespace steps::test;

namespace {

Outcome runSelf(const std::string& filter, const Environment& environment = {}) {
    return runCaptured(
        {.words = {(buildFolder() / "tests" / "support_test").string(), filter}, .environment = environment});
}

Run runClient(const Environment& environment) {
    return runObserved(
        {.words = {(buildFolder() / "tests" / "simulator_client").string()}, .environment = environment});
}

} // namespace

// Hidden cases, which the tests below run in another process.
TEST_CASE("skips", "[.]") {
    skipTest("no such GPU");
}
TEST_CASE("fails then skips", "[.]") {
    const auto note = readLesson("06_swapchain", "The extent");
    CHECK(false);
    skipTest("no such GPU");
}
TEST_CASE("is wasteful", "[.]") {
    prefer(false, "It waits for more than it has to.");
    CHECK(1 == 1);
}
TEST_CASE("inherits nothing", "[.]") {
    for (const char* variable : {"VK_INSTANCE_LAYERS", "VKSTEPS_FAIL", "DISPLAY"}) {
        CHECK(getEnvironment(variable).empty());
    }
    CHECK(getEnvironment("LP_NUM_THREADS") == "0");
}

TEST_CASE("a skip is a skip, and never hides a failure") {
    const Outcome skipped = runSelf("skips");
    CHECK(skipped.exitCode.value() == 77);
    CHECK_THAT(skipped.err, containsText("no such GPU"));
    const Outcome failed = runSelf("fails then skips");
    CHECK(failed.exitCode.value() == 1);
    CHECK_THAT(failed.out, containsText("docs/chapters/06_swapchain.md"));
}

TEST_CASE("waste fails our own code, and is a note in a learner's record, as a check with no words is") {
    CHECK(runSelf("is wasteful").exitCode.value() == 1);
    const TemporaryFolder folder;
    CHECK(runSelf("is wasteful", {{"STEPS_RECORD", (folder.path() / "record").string()}}).succeeded());
    CHECK_THAT(readFile(folder.path() / "record"),
               containsText(R"({"note":"It waits for more)") && containsText(R"({"bare":)"));
}

TEST_CASE("a verdict says what was expected and what happened") {
    const Verdict verdict = isEqual("the types", std::vector<std::optional<int>>{1, {}}, {2});
    CHECK_FALSE(verdict);
    CHECK(verdict.message == "Checking the types:\n  expected: [2]\n  actual:   [1, none]");
    CHECK_FALSE(isEqual("it", UINT64_MAX, -1));
    CHECK_FALSE(isNear("it", std::nan(""), 0, 1));
    CHECK_FALSE(includes("it", 0b101, 0b011));
    CHECK_FALSE(throwsOn<Error>("it", [] {}));
    CHECK(throwsOn<Error>("it", [] { throw Error{"too large"}; }, "large"));
    CHECK_THROWS(throwsOn<Error>("it", [] { throw Error{"not written yet: a.cpp"}; }));
}

TEST_CASE("a test program sets up its own environment") {
    const Environment inherited{
        {"VK_INSTANCE_LAYERS", "x"}, {"VKSTEPS_FAIL", "x"}, {"DISPLAY", "x"}, {"LP_NUM_THREADS", "4"}};
    CHECK(runSelf("inherits nothing", inherited).succeeded());
    CHECK(runSelf("inherits nothing", {{"STEPS_TEST_DRIVER", "other"}}).exitCode.value() == 2);
}

TEST_CASE("a run without validation is not clean, and one without a driver fails") {
    CHECK(runClient({}).clean());
    const Run unchecked = runClient(withoutValidation());
    CHECK(unchecked.exitedWith(0));
    CHECK_FALSE(unchecked.clean());
    CHECK(runClient(withoutDriver()).exitedWith(1));
}

TEST_CASE("pictures are compared within the tolerance, and a failure saves three") {
    const Picture gray{.width = 2, .height = 1, .bytes = {9, 9, 9, 255, 9, 9, 9, 255}};
    const Picture spotted{.width = 2, .height = 1, .bytes = {9, 9, 9, 255, 9, 9, 12, 255}};
    const auto saved = buildFolder() / "failures" / ("support." + driverName() + ".difference.png");
    CHECK(matchesPicture(spotted, gray, "support", {.channel = 3}));
    CHECK(matchesPicture(spotted, gray, "support", {.channel = 0, .pixels = 1}));
    const Verdict verdict = matchesPicture(spotted, gray, "support", {.channel = 2});
    CHECK_FALSE(verdict);
    CHECK_THAT(verdict.message, containsText("x 1, y 0") && containsText(saved.string()));
    CHECK(pixelAt(readPicture(saved), 0, 0).red == 0);
    CHECK(pixelAt(readPicture(saved), 1, 0).red > 127);

    CHECK_FALSE(matchesPicture({.width = 1, .height = 2, .bytes = gray.bytes}, gray, "support"));
    CHECK_FALSE(matchesOracle(gray, [](auto, auto) { return std::nullopt; }, "support"));
    const ScopedEnvironment readOnly{{{"STEPS_WRITE_REFERENCES", ""}}};
    CHECK_FALSE(matchesReference(gray, "support"));
    for (const char* role : {".expected.png", ".actual.png", ".difference.png"}) {
        CHECK(std::filesystem::remove(saved.parent_path() / ("support." + driverName() + role)));
    }
}

TEST_CASE("the sRGB helpers agree with the standard") {
    CHECK(srgbPixel(0.5, -1, 2) == Pixel{188, 0, 255});
    CHECK(lightOf(128) == Approx(0.21586).margin(1e-5));
    CHECK(lightOf(127.5) == Approx(0.21404).margin(1e-5));
    for (int byte = 0; byte < 256; ++byte) {
        REQUIRE(srgbByte(lightOf(byte)) == byte);
        REQUIRE(srgbByte(lightOf(byte - 0.49)) == byte);
        REQUIRE(srgbByte(lightOf(byte + 0.49)) == byte);
    }
}

TEST_CASE("a trace is searched by name and order, and a cut last line is left out") {
    const TemporaryFolder folder;
    writeFile(folder.path() / "trace", R"({"version":1}
{"call":"vkA","size":4}
{"call":"vkQueuePresentKHR"}
{"call":"vkAB"}
{"call":"vkC)");
    const Trace trace = Trace::read(folder.path() / "trace");
    CHECK(trace.size() == 3);
    CHECK(trace.count("vkA") == 1);
    CHECK(trace.count("vkA*") == 2);
    CHECK(trace.frames().at(0).size() == 2);
    CHECK(trace.after(trace[1]).size() == 1);
    CHECK(trace.before(trace[1]).size() == 1);
    CHECK(trace.inOrder({"vkA", "vkAB"}));
    CHECK_FALSE(trace.inOrder({"vkAB", "vkA"}));
    CHECK_THROWS_AS(trace.first("vkC"), Error);
    CHECK_THROWS_AS(trace[0]["missing"], Error);
    writeFile(folder.path() / "trace", "{\"version\":2}\n");
    CHECK_THROWS_AS(Trace::read(folder.path() / "trace"), Error);
}
