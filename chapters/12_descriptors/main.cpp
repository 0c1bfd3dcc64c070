#include "07_commands/commands.hpp"
#include "12_descriptors/descriptors.hpp"
#include "12_descriptors/fractal_sets.hpp"
#include "common/program.hpp"

#include <fmt/format.h>

using namespace steps;

namespace {

void printSet(int number, std::span<const vk::DescriptorSetLayoutBinding> bindings) {
    for (const vk::DescriptorSetLayoutBinding& binding : bindings) {
        fmt::print("  set {}, binding {}: {} for {}\n", number, binding.binding,
                   vk::to_string(binding.descriptorType), vk::to_string(binding.stageFlags));
    }
}

void printPools(std::string_view event, const SetAllocator& allocator) {
    fmt::print("  {:<16}", event);
    for (const SetAllocator::Pool& pool : allocator.pools()) {
        fmt::print(" [{}{}]", std::string(pool.sets.size(), '#'),
                   std::string(pool.capacity - pool.sets.size(), '.'));
    }
    fmt::print("\n");
}

// [begin grow]
void watchPoolsGrow(const Gpu& gpu) {
    SetAllocator allocator{gpu, parameterBindings};
    std::vector<vk::DescriptorSet> sets;
    while (sets.size() < 7) {
        sets.push_back(allocator.allocate());
        printPools(fmt::format("allocate set {}", sets.size()), allocator);
    }
    allocator.free(sets.front());
    printPools("free set 1", allocator);
    sets.front() = allocator.allocate();
    printPools("allocate again", allocator);
}
// [end grow]

void run(const Options& options, Findings& findings) {
    // [begin run]
    const Gpu gpu{options, findings};
    FractalSets sets{gpu, /*framesInFlight=*/2};
    sets.resize(options.size);
    // With no shader to use them yet, binding the sets has no effect. Validation still checks that they fit.
    runOnce(gpu, [&](const vk::raii::CommandBuffer& commands) { sets.bind(commands, 0); });
    // [end run]

    fmt::print("This GPU can bind {} sets at once. Every GPU can bind {}.\n",
               gpu.info.limits.maxBoundDescriptorSets, portableSetCount);
    fmt::print("The fractal's sets:\n");
    printSet(0, canvasBindings);
    printSet(1, parameterBindings);
    fmt::print("Pools, with a # for each set in use:\n");
    watchPoolsGrow(gpu);
}

} // namespace

int main(int argc, char** argv) {
    const Program program{
        .summary = "Makes the next chapter's descriptor sets, and shows pools growing.",
        .output = Output::text,
    };
    return program.run(argc, argv, run);
}
