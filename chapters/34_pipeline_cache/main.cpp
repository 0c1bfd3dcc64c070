#include "14_graphics_pipeline/rendering.hpp"
#include "34_pipeline_cache/cache_file.hpp"
#include "34_pipeline_cache/rosettes.hpp"
#include "common/program.hpp"

#include <fmt/format.h>

using namespace steps;

namespace {

void describe(const Rosettes& rosettes, std::uint32_t count) {
    double milliseconds = 0;
    std::uint32_t told = 0;
    std::uint32_t hits = 0;
    for (std::uint32_t number = 0; number < count; ++number) {
        const CompiledPipeline& compiled = rosettes.pipelines().get(number);
        milliseconds += compiled.milliseconds;
        told += compiled.cacheHit ? 1 : 0;
        hits += compiled.cacheHit.value_or(false) ? 1 : 0;
    }
    fmt::print("{} pipelines in {:.1f} ms, with {}\n", count, milliseconds,
               told == 0 ? "no feedback" : fmt::format("{} found in the cache", hits));
}

// [begin run]
void run(const Options& options, Findings& findings, const std::string& folder, std::uint32_t delay) {
    Window window{options};
    const Gpu gpu{options, findings, &window};
    FrameLoop loop{gpu, window, {.use = colorTarget, .frameLimit = options.frames}};

    const vk::PhysicalDeviceProperties properties = gpu.physicalDevice.getProperties();
    const std::filesystem::path file = cacheFileIn(folder, properties);
    const Bytes loaded = folder.empty() ? Bytes{} : loadCacheData(file, properties);
    fmt::print("A {} start, with {} bytes from the cache\n", loaded.empty() ? "cold" : "warm", loaded.size());
    const vk::raii::PipelineCache cache = createCache(gpu, loaded);

    const Rosettes rosettes{gpu, loop.format(), cache, std::chrono::milliseconds{delay}};
    std::uint32_t shown = 0;
    loop.run({.draw = [&](const Frame& frame) {
        // With --frames, frame N always has to be the same picture, however fast the thread is.
        const auto due =
            static_cast<std::uint32_t>(4 * std::min<std::uint64_t>(loop.framesPresented() + 1, 3));
        shown = options.frames ? due : rosettes.readyCount();
        rosettes.record(frame, shown);
    }});

    describe(rosettes, shown);
    if (const Bytes data = cache.getData(); !folder.empty() && data != loaded) {
        saveCacheData(file, data, properties);
    }
}
// [end run]

} // namespace

int main(int argc, char** argv) {
    std::string folder;
    std::uint32_t delay = 0;
    const Program program{
        .summary = "Draws twelve flowers, each as soon as its pipeline is compiled.",
        .flags = {{"--cache", &folder, "A folder to keep the cache in. Without one, each start is cold"},
                  {"--delay", &delay, "Milliseconds to add to each pipeline, as a slow compiler would"}},
    };
    return program.run(argc, argv, [&](const Options& options, Findings& findings) {
        run(options, findings, folder, delay);
    });
}
