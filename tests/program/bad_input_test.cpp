// Each kind of bad input gets one message, with the cause and the next step, and the right exit code.
#include "chapters.hpp"
#include "common/error.hpp"

namespace steps::test {
namespace {

const std::string triangle = "14_graphics_pipeline";

void checkRefused(const Outcome& run, int code, const std::string& cause, const std::string& nextStep) {
    INFO("it " << run.ending() << ", and said:\n" << run.err);
    CHECK(run.exitCode.value_or(-1) == code);
    CHECK(std::ranges::count(run.err, '\n') == 1);
    CHECK(run.err.starts_with("error: "));
    CHECK_THAT(run.err, containsText(cause));
    CHECK_THAT(run.err, containsText(nextStep));
}

TEST_CASE("no driver") {
    const std::string id = GENERATE(from_range(chaptersFrom("01")));
    INFO(id);
    checkRefused(runPlainly(id, {"--headless"}, withoutDriver()), exitFailed, "no Vulkan driver",
                 "mesa-vulkan-drivers");
}

TEST_CASE("no validation layer") {
    const std::string id = GENERATE("01_instance", "02_validation", "14_graphics_pipeline");
    INFO(id);
    const Outcome on = runPlainly(id, {"--headless", "--validation", "on"}, withoutValidation());
    CHECK(on.succeeded());
    CHECK(std::ranges::count(on.err, '\n') == 1);
    CHECK_THAT(on.err, containsText("notice: the validation layer is not installed"));

    checkRefused(runPlainly(id, {"--headless", "--validation", "strict"}, withoutValidation()), exitFailed,
                 "needs the validation layer", "vulkan-validationlayers");
    CHECK(runPlainly(id, {"--headless", "--validation", "off"}, withoutValidation()).err.empty());
}

TEST_CASE("a GPU below Vulkan 1.3") {
    const std::string id = GENERATE(from_range(chaptersFrom("04")));
    INFO(id);
    checkRefused(runChapter(id, {}, {{"VKSTEPS_API_VERSION", "1.2"}}).outcome, exitUnsupported,
                 "it has Vulkan 1.2", "Update the driver");
}

TEST_CASE("a size that is no size") {
    const std::string size =
        GENERATE("0x0", "120x0", "-4x4", "800", "800x", "x600", "8x6x4", "1.5x2", "99999999999x1");
    checkRefused(runPlainly(triangle, {"--size=" + size}), exitUsage, "not '" + size + "'",
                 "Try --size 800x600");
}

TEST_CASE("a size past the GPU's limit") {
    const std::string id = GENERATE(from_range(chaptersFrom("04")));
    INFO(id);
    checkRefused(runPlainly(id, {"--headless", "--size", "100000x10"}), exitFailed,
                 "100000x10 is past the limit", "smaller --size");
}

TEST_CASE("other wrong usage") {
    checkRefused(runPlainly(triangle, {"--frames", "0"}), exitUsage, "not '0'", "Try --frames");
    checkRefused(runPlainly(triangle, {"--frames=-1"}), exitUsage, "not '-1'", "Try --frames");
    checkRefused(runPlainly(triangle, {"--validation", "loud"}), exitUsage, "loud", "--help");
    checkRefused(runPlainly(triangle, {"--colour"}), exitUsage, "--colour", "--help");
    checkRefused(runPlainly(triangle, {"--screenshot"}), exitUsage, "--screenshot", "--help");
}

TEST_CASE("a profile that is not there, or is malformed") {
    checkRefused(runPlainly(triangle, {"--headless", "--simulate", "phone"}), exitUsage, "no profile 'phone'",
                 "mobile");
    const TemporaryFolder folder;
    const std::string file = (folder.path() / "mine.toml").string();
    writeFile(file, "version = 1\n[display]\nrotation = 45\n");
    checkRefused(runPlainly(triangle, {"--headless", "--simulate", file}), exitFailed,
                 "mine.toml:3: 'rotation'", "docs/profiles.md");
}

TEST_CASE("a GPU that is not there") {
    const std::string wish = GENERATE("7", "abacus");
    checkRefused(runPlainly(triangle, {"--headless", "--gpu", wish}), exitFailed,
                 "no GPU matches --gpu " + wish, "Pass 0");
}

TEST_CASE("a screenshot that cannot be written") {
    const std::string path = GENERATE("no such folder/frame.png", ".");
    checkRefused(runPlainly(triangle, {"--headless", "--screenshot", path}), exitFailed,
                 "cannot write " + path, "a folder that exists");
}

#ifdef __linux__
TEST_CASE("a disk that fills up under the screenshot") {
    checkRefused(runPlainly(triangle, {"--headless", "--screenshot", "/dev/full"}), exitFailed,
                 "No space left", "The disk is full");
}
#endif

TEST_CASE("a run that fails leaves an earlier screenshot as it was") {
    const TemporaryFolder folder;
    const std::filesystem::path file = folder.path() / "frame.png";
    writeFile(file, "earlier");
    CHECK(runPlainly(triangle, {"--screenshot", file.string()}, withoutDriver()).exitCode == exitFailed);
    CHECK(readFile(file) == "earlier");
}

TEST_CASE("a surface that is lost") {
    const std::string id = GENERATE("07_commands", "08_synchronization", "14_graphics_pipeline");
    const std::string call = GENERATE("vkAcquireNextImageKHR", "vkQueuePresentKHR");
    INFO(id << ", in " << call);
    const Run run =
        runChapter(id, {"--size", "64x64"}, {{"VKSTEPS_FAIL", call + ":3:VK_ERROR_SURFACE_LOST_KHR"}});
    checkRefused(run.outcome, exitFailed, "SurfaceLost", "Start the program again");
    CHECK(run.findings.silent());
}

} // namespace
} // namespace steps::test
