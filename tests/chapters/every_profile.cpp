// Runs the chapter that STEPS_CHAPTER names on every simulated GPU.
#include "common/environment.hpp"
#include "profile/profile.hpp"
#include "support/expect.hpp"
#include "support/needs.hpp"
#include "support/pictures.hpp"
#include "support/run.hpp"

#include <algorithm>
#include <future>
#include <map>
#include <set>

namespace steps::test {
namespace {

/// Runs one chapter several times, on two cores.
class Runs {
public:
    explicit Runs(std::string chapter) : chapter_{std::move(chapter)} {}

    std::shared_future<Run> start(const std::string& profile, int frames, Environment changes = {}) {
        // To write and read a trace can take ten times as long as the run.
        if (profile != "plain") {
            changes["VKSTEPS_TRACE"] = "";
        }
        std::vector<std::string> flags{"--frames", std::to_string(frames), "--size",
                                       "163x121",  "--simulate",           profile};
        // The whole forest takes a software driver too long. The chapter's own tests draw it.
        if (chapter_ == "41_gpu_driven") {
            flags.insert(flags.end(), {"--objects", "3000"});
        }
        const std::shared_future<Run> turn =
            started_.size() < 2 ? std::shared_future<Run>{} : started_.end()[-2];
        const auto run = [=, chapter = chapter_] {
            if (turn.valid()) {
                turn.wait();
            }
            return runChapter(chapter, flags, changes);
        };
        const std::shared_future<Run> result = std::async(std::launch::async, run);
        // It spends most of its time minimized, so nothing waits for it.
        return profile == "minimized" ? result : started_.emplace_back(result);
    }

private:
    std::string chapter_;
    std::vector<std::shared_future<Run>> started_;
};

bool says(const Run& run, std::string_view words) {
    return run.outcome.err.find(words) != std::string::npos;
}

bool copiesWithSwapchain(const Run& run) {
    const Trace swapchains = run.trace.all("vkCreateSwapchainKHR");
    return !swapchains.empty() &&
           std::ranges::any_of(swapchains[0]["imageUsage"].texts(), [](const std::string& usage) {
               return usage.starts_with("VK_IMAGE_USAGE_TRANSFER_");
           });
}

TEST_CASE("the program is clean on every simulated GPU, and gives the same result", "[newer]") {
    const std::string chapter = getEnvironment("STEPS_CHAPTER");
    // These two draw what they measure: the GPU's memory, and its times.
    const bool showsTheGpu = chapter == "33_allocators" || chapter.starts_with("35_profiling");
    // Ten frames are enough for every disturbance of a window, and for every image to come round twice. The
    // renderer's are costly, and its loop is that of earlier chapters, so it gets only the disturbances.
    const int frames = chapter.starts_with("37_renderer") ? 5 : 10;
    Runs runs{chapter};
    std::map<std::string, std::shared_future<Run>> results;
    for (const std::string& profile : simulator::profileNames()) {
        results[profile] = runs.start(profile, frames);
    }
    const Run first = results["plain"].get();
    if (lacksANeed(chapter, first.outcome)) {
        skipIfUnsupported(first);
    }
    std::set<std::string> refusing;
    for (const Need& need : needsOf(chapter)) {
        refusing.insert(need.lackedBy.begin(), need.lackedBy.end());
    }
    const std::optional<Picture> plain = showsTheGpu ? std::nullopt : first.screenshot;
    const auto longer = plain
                            ? runs.start("lagging", 2 * frames, {{"VKSTEPS_FRAMES", std::to_string(frames)}})
                            : results["lagging"];
    for (const std::string& profile : simulator::profileNames()) {
        INFO("On the simulated GPU " << profile << ", which you get with --validation strict --simulate "
                                     << profile << ':');
        Run run = results[profile].get();
        if (refusing.contains(profile)) {
            expect(run.exitedWith(77));
            continue;
        }
        // SwiftShader has four sets, and GPU-assisted validation needs one for itself. Lavapipe has room.
        if (profile == "assisted" && getEnvironment("STEPS_TEST_DRIVER") == "swiftshader" &&
            says(run, "setLayoutCount (4)")) {
            continue;
        }
        // It has to say that it cannot run there, and is then held to all the rest of that profile.
        if (profile == "minimum" && copiesWithSwapchain(first)) {
            expect(run.exitedWith(77));
            run = runs.start(profile, frames, {{"VKSTEPS_TRANSFERS", "1"}}).get();
        }
        expect(run.clean());
        // Only two change the size, and only `minimum` lacks something that shows: chapter 20's
        // anisotropy.
        const bool doesWithout = profile == "minimum" && says(run, "lacks samplerAnisotropy");
        if (plain && profile != "restless" && profile != "minimized" && !doesWithout) {
            // A shader with checks in it is compiled anew, and may round another way. So may the vertex
            // shader that chapter 42 falls back to.
            const bool lacksMeshShaders = says(run, "lacks task and mesh shaders");
            const simulator::ShaderProfile shaders =
                simulator::readProfile(simulator::findProfile(profile)).shaders;
            expect(
                matchesPicture(run.picture(), *plain, std::string{chapter}.append("-on-").append(profile),
                               {.channel = shaders.checks || shaders.assisted || lacksMeshShaders ? 1 : 0}));
        }
    }
    if (plain) {
        INFO("On a GPU that lags, the frames after frame " << frames << " must not change what it shows.");
        expect(matchesPicture(longer.get().picture(), *plain, chapter + "-overtaken", {.channel = 0}));
    }
}

} // namespace
} // namespace steps::test
