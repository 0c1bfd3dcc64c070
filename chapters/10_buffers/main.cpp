#include "10_buffers/buffer.hpp"
#include "10_buffers/ripples.hpp"
#include "common/program.hpp"

#include <fmt/format.h>

using namespace steps;

namespace {

// [begin print-memory]
void printMemory(const vk::PhysicalDeviceMemoryProperties& memory) {
    for (std::uint32_t index = 0; index < memory.memoryHeapCount; ++index) {
        const vk::MemoryHeap& heap = memory.memoryHeaps[index];
        fmt::print("Heap {}: {} MiB {}\n", index, heap.size >> 20, vk::to_string(heap.flags));
    }
    for (std::uint32_t index = 0; index < memory.memoryTypeCount; ++index) {
        const vk::MemoryType& type = memory.memoryTypes[index];
        fmt::print("Type {}: in heap {} {}\n", index, type.heapIndex, vk::to_string(type.propertyFlags));
    }
}
// [end print-memory]

// [begin round-trip]
void sendThereAndBack(const Gpu& gpu, std::string_view text) {
    const BufferUse copyRead{
        .stages = vk::PipelineStageFlagBits2::eCopy,
        .access = vk::AccessFlagBits2::eTransferRead,
    };
    const Buffer buffer =
        uploadBuffer(gpu, std::as_bytes(std::span{text}), vk::BufferUsageFlagBits::eTransferSrc, copyRead);
    // No barrier is needed: the upload's own barrier covers this copy, and nothing has written since.
    const std::vector<std::byte> bytes = downloadBuffer(gpu, buffer, {});
    fmt::print("Back from memory type {}: \"{}\"\n", buffer.memory.typeIndex(),
               std::string_view{reinterpret_cast<const char*>(bytes.data()), bytes.size()});
}
// [end round-trip]

void run(const Options& options, Findings& findings) {
    Window window{options};
    const Gpu gpu{options, findings, &window};
    printMemory(gpu.physicalDevice.getMemoryProperties());
    sendThereAndBack(gpu, "These bytes have been to the GPU.");

    // [begin run]
    const FrameLoopSettings settings{
        .swapchain = {.usage = vk::ImageUsageFlagBits::eTransferDst},
        .use = Ripples::targetUse,
        .frameLimit = options.frames,
    };
    FrameLoop loop{gpu, window, settings};
    Ripples ripples{gpu, loop.format(), loop.framesInFlight()};
    loop.run({
        .resize = [&](vk::Extent2D extent) { ripples.resize(extent); },
        .draw = [&](const Frame& frame) { ripples.record(frame); },
    });
    // [end run]
}

} // namespace

int main(int argc, char** argv) {
    const Program program{.summary = "Paints pixels on the CPU, and shows them through a staging buffer."};
    return program.run(argc, argv, run);
}
