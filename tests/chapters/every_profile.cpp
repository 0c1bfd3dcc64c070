// Runs the chapter that STEPS_CHAPTER names on every simulated GPU.
#include "common/environment.hpp"
#include "profile/profile.hpp"
#include "support/expect.hpp"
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
    // Of any other chapter, 77 is a fault: a learner's code may have refused a GPU that would do.
    const bool isBindless = chapter == "41_gpu_driven" || chapter.starts_with("42_mesh_shaders");
    const bool hasHeaps = chapter.starts_with("44_descriptor_heaps");
    if (chapter.starts_with("36_ray_tracing") ||
        (hasHeaps && first.outcome.err.find("VK_EXT_descriptor_heap") != std::string::npos) ||
        (isBindless && first.outcome.err.find("lacks descriptor indexing") != std::string::npos)) {
        skipIfUnsupported(first);
    }
    const std::optional<Picture> plain = showsTheGpu ? std::nullopt : first.screenshot;
    const auto longer = plain
                            ? runs.start("lagging", 2 * frames, {{"VKSTEPS_FRAMES", std::to_string(frames)}})
                            : results["lagging"];
    const std::set<std::string> withoutHeaps{"assisted", "minimum", "portability"};
    const std::set<std::string> withoutRayTracing{"minimum", "integrated", "mobile", "portability"};
    for (const std::string& profile : simulator::profileNames()) {
        INFO("On the simulated GPU " << profile << ", which you get with --validation strict --simulate "
                                     << profile << ':');
        Run run = results[profile].get();
        if ((chapter.starts_with("36_ray_tracing") && withoutRayTracing.contains(profile)) ||
            (hasHeaps && withoutHeaps.contains(profile)) || (isBindless && profile == "minimum")) {
            expect(run.exitedWith(77));
            continue;
        }
        // Without them, chapter 42 draws with other shaders. Its challenge has no such fallback.
        const bool lacksMeshShaders =
            run.outcome.err.find("lacks task and mesh shaders") != std::string::npos;
        if (lacksMeshShaders && chapter == "42_mesh_shaders_challenge") {
            expect(run.exitedWith(77));
            continue;
        }
        if (chapter == "43_vulkan_1_4_challenge" &&
            run.outcome.err.find("lacks hostImageCopy") != std::string::npos) {
            expect(run.exitedWith(77));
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
        const bool doesWithout =
            profile == "minimum" && run.outcome.err.find("lacks samplerAnisotropy") != std::string::npos;
        if (plain && profile != "restless" && profile != "minimized" && !doesWithout) {
            // A shader with checks in it is compiled anew, and may round another way. So may another shader.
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
