#include "14_graphics_pipeline/rendering.hpp"
#include "33_allocators/budget.hpp"
#include "33_allocators/warehouse.hpp"
#include "common/error.hpp"
#include "common/log.hpp"
#include "common/program.hpp"

#include <fmt/format.h>

using namespace steps;

namespace {

/// Small, so that the map shows several. A game would take 64 to 256 MiB.
constexpr vk::DeviceSize blockSize = vk::DeviceSize{8} << 20;

struct Choices {
    std::string allocator = "own";
    std::uint32_t resources = 400;
    bool time = false;
};

double toMebibytes(vk::DeviceSize bytes) {
    return static_cast<double>(bytes) / (1 << 20);
}

void run(const Options& options, Findings& findings, const Choices& choices) {
    if (choices.resources == 0) {
        throw Error{"--resources needs 1 or more.", exitUsage};
    }
    Window window{options};
    const Gpu gpu{options, findings, &window, {.optional = {memoryBudget}}};
    if (!hasBudgets(gpu)) {
        logNotice("this GPU lacks VK_EXT_memory_budget, so the budget is a guess.");
    }
    const ResourceFactory factory = choices.allocator == "vma"
                                        ? makeVmaFactory(gpu, blockSize)
                                        : makeOwnFactory(gpu, choices.allocator == "own" ? blockSize : 0);
    Warehouse warehouse{factory, choices.resources};
    if (choices.time) {
        const Stopwatch stopwatch;
        warehouse.churn(10'000);
        fmt::print("{:.1f} microseconds to replace a resource\n", stopwatch.milliseconds() / 10);
    }

    FrameLoop loop{gpu, window, {.use = colorTarget, .frameLimit = options.frames}};
    loop.run({.draw = [&](const Frame& frame) {
        warehouse.churn(2);
        recordMemoryMap(frame, warehouse.contents());
    }});
    const MemoryMap map{warehouse.contents()};
    fmt::print("{} resources of {:.1f} MiB, in {} allocations of {:.1f} MiB. This GPU allows {}.\n",
               choices.resources, toMebibytes(map.used), map.blocks.size(), toMebibytes(map.allocated),
               gpu.info.limits.maxMemoryAllocationCount);
}

} // namespace

int main(int argc, char** argv) {
    Choices choices;
    const Program program{
        .summary = "Draws a map of memory, while resources come and go.",
        .flags = {{"--allocator",
                   &choices.allocator,
                   "Ours, VMA, or an allocation for each (default own)",
                   {"own", "vma", "each"}},
                  {"--resources", &choices.resources, "How many live at once (default 400)"},
                  {"--time", &choices.time, "Print the time that it takes to replace one"}},
    };
    return program.run(argc, argv,
                       [&](const Options& options, Findings& findings) { run(options, findings, choices); });
}
