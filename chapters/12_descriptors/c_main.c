#include "12_descriptors/c_api.h"

#include <stdio.h>

static void printSet(int number, VkDescriptorSetLayoutBinding binding) {
    printf("  set %d, binding %u: %s for %s\n", number, binding.binding,
           descriptorTypeText(binding.descriptorType).chars, shaderStagesText(binding.stageFlags).chars);
}

static void printPools(const char* event, const SetAllocator* allocator) {
    printf("  %-16s", event);
    for (uint32_t index = 0; index < allocator->poolCount; ++index) {
        printf(" [");
        for (uint32_t place = 0; place < allocator->pools[index].capacity; ++place) {
            putchar(place < allocator->pools[index].used ? '#' : '.');
        }
        printf("]");
    }
    printf("\n");
}

// [begin main-grow]
static void watchPoolsGrow(const Gpu* gpu) {
    SetAllocator allocator = createSetAllocator(gpu, &parameterBinding, 1);
    PooledSet sets[7];
    for (int index = 0; index < 7; ++index) {
        sets[index] = allocateSet(&allocator);
        printPools(makeText("allocate set %d", index + 1).chars, &allocator);
    }
    freeSet(&allocator, sets[0]);
    printPools("free set 1", &allocator);
    sets[0] = allocateSet(&allocator);
    printPools("allocate again", &allocator);
    destroySetAllocator(&allocator);
}
// [end main-grow]

int main(int argc, char** argv) {
    const Options options = parseOptions(argc, argv, NULL);

    // [begin run]
    const Gpu gpu = createGpu(&options, /*window=*/NULL);
    FractalSets sets = createFractalSets(&gpu, /*slotCount=*/2);
    resizeFractalSets(&sets, options.size);
    // With no shader to use them yet, binding the sets has no effect. Validation still checks that they fit.
    const Commands commands = beginRunOnce(&gpu);
    bindFractalSets(&sets, commands.buffer, 0);
    endRunOnce(&gpu, commands);
    // [end run]

    printf("This GPU can bind %u sets at once. Every GPU can bind %d.\n",
           gpu.info.limits.maxBoundDescriptorSets, portableSetCount);
    printf("The fractal's sets:\n");
    printSet(0, canvasBinding);
    printSet(1, parameterBinding);
    printf("Pools, with a # for each set in use:\n");
    watchPoolsGrow(&gpu);

    destroyFractalSets(&sets);
    destroyGpu(&gpu);
    return exitDone;
}
