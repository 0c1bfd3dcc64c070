#include "09_frame_loop/c_api.h"
#include "10_buffers/c_api.h"
#include "common/c/numbers.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

/// Rings around two wandering points, painted by the CPU and copied to the window by the GPU.
typedef struct Ripples {
    const Gpu* gpu;
    uint32_t palette[256];
    /// One for each frame in flight, so that the CPU never paints what the GPU is still copying.
    Buffer staging[framesInFlight];
} Ripples;

static Ripples createRipples(const Gpu* gpu, VkFormat format) {
    Ripples ripples = {.gpu = gpu};
    for (uint32_t index = 0; index < 256; ++index) {
        ripples.palette[index] = packPixel(rainbow(index / 256.0), format);
    }
    return ripples;
}

static void destroyStaging(const Ripples* ripples) {
    for (uint32_t slot = 0; slot < framesInFlight; ++slot) {
        destroyBuffer(ripples->gpu, &ripples->staging[slot]);
    }
}

// [begin resize]
static void resizeRipples(void* context, VkExtent2D extent) {
    Ripples* ripples = context;
    const VkDeviceSize size = (VkDeviceSize)sizeof(uint32_t) * extent.width * extent.height;
    destroyStaging(ripples);
    for (uint32_t slot = 0; slot < framesInFlight; ++slot) {
        ripples->staging[slot] =
            createBuffer(ripples->gpu, size, VK_BUFFER_USAGE_TRANSFER_SRC_BIT, cpuWrites);
    }
}
// [end resize]

/// The hue follows the product of the distances to the two points. Its contours are Cassini's ovals.
static void paint(const Ripples* ripples, uint8_t* pixels, VkExtent2D extent, double seconds) {
    const double unit = smaller(extent.width, extent.height);
    const double pointX = 0.3 * cos(0.4 + 0.3 * seconds);
    const double pointY = 0.3 * sin(0.4 + 0.3 * seconds);
    uint8_t* next = pixels;
    for (uint32_t row = 0; row < extent.height; ++row) {
        const double y = (row - extent.height / 2.0) / unit;
        for (uint32_t column = 0; column < extent.width; ++column) {
            const double x = (column - extent.width / 2.0) / unit;
            const double first = (x - pointX) * (x - pointX) + (y - pointY) * (y - pointY);
            const double second = (x + pointX) * (x + pointX) + (y + pointY) * (y + pointY);
            const uint64_t hue = (uint64_t)(2048 * sqrt(sqrt(first * second)));
            // We write in order and never read. Mapped memory may be uncached, and is then fast only for such
            // writes.
            memcpy(next, &ripples->palette[hue % 256], sizeof(uint32_t));
            next += sizeof(uint32_t);
        }
    }
}

// [begin record]
static void recordRipples(void* context, const Frame* frame) {
    const Ripples* ripples = context;
    const Buffer* staging = &ripples->staging[frame->slot];
    paint(ripples, staging->memory.mapped, frame->extent, frame->seconds);
    flushMemory(ripples->gpu, &staging->memory, (ByteRange){.size = staging->size});

    beginLabel(ripples->gpu, frame->commands, "ripples");
    const VkBufferImageCopy region = {
        .imageSubresource = {.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT, .layerCount = 1},
        .imageExtent = {.width = frame->extent.width, .height = frame->extent.height, .depth = 1},
    };
    vkCmdCopyBufferToImage(frame->commands, staging->handle, frame->image,
                           VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &region);
    endLabel(ripples->gpu, frame->commands);
}
// [end record]

// [begin print-memory]
static void printMemory(VkPhysicalDevice gpu) {
    VkPhysicalDeviceMemoryProperties memory;
    vkGetPhysicalDeviceMemoryProperties(gpu, &memory);
    for (uint32_t index = 0; index < memory.memoryHeapCount; ++index) {
        const VkMemoryHeap heap = memory.memoryHeaps[index];
        printf("Heap %u: %" PRIu64 " MiB %s\n", index, heap.size >> 20, heapFlagsText(heap.flags).chars);
    }
    for (uint32_t index = 0; index < memory.memoryTypeCount; ++index) {
        const VkMemoryType type = memory.memoryTypes[index];
        printf("Type %u: in heap %u %s\n", index, type.heapIndex, memoryFlagsText(type.propertyFlags).chars);
    }
}
// [end print-memory]

// [begin round-trip]
static void sendThereAndBack(const Gpu* gpu) {
    const char text[] = "These bytes have been to the GPU.";
    const BufferUse copyRead = {
        .stages = VK_PIPELINE_STAGE_2_COPY_BIT,
        .access = VK_ACCESS_2_TRANSFER_READ_BIT,
    };
    const Buffer buffer = uploadBuffer(gpu, text, strlen(text), VK_BUFFER_USAGE_TRANSFER_SRC_BIT, copyRead);
    // No barrier is needed: the upload's own barrier covers this copy, and nothing has written since.
    char returned[sizeof text] = {0};
    downloadBuffer(gpu, &buffer, (BufferUse){0}, returned);
    printf("Back from memory type %u: \"%s\"\n", buffer.memory.typeIndex, returned);
    destroyBuffer(gpu, &buffer);
}
// [end round-trip]

int main(int argc, char** argv) {
    const Options options = parseOptions(argc, argv, NULL);
    const Window window = createWindow(&options);
    const Gpu gpu = createGpu(&options, &window);
    printMemory(gpu.physicalDevice);
    sendThereAndBack(&gpu);

    // [begin run]
    const ImageUse copyTarget = {
        .stages = VK_PIPELINE_STAGE_2_COPY_BIT,
        .access = VK_ACCESS_2_TRANSFER_WRITE_BIT,
        .layout = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
    };
    const FrameLoopSettings settings = {
        .swapchain = {.usage = VK_IMAGE_USAGE_TRANSFER_DST_BIT, .vsync = true},
        .use = copyTarget,
        .frameLimit = options.frames,
    };
    FrameLoop loop = createFrameLoop(&gpu, &window, settings);
    Ripples ripples = createRipples(&gpu, loop.format);
    runFrameLoop(&loop,
                 (FrameCallbacks){.resize = resizeRipples, .draw = recordRipples, .context = &ripples});
    // [end run]

    destroyStaging(&ripples);
    destroyFrameLoop(&loop);
    destroyGpu(&gpu);
    destroyWindow(&window);
    return exitDone;
}
