#include "09_frame_loop/c_api.h"

#include <stdio.h>

static void resize(void* context, VkExtent2D extent) {
    (void)context;
    printf("New swapchain: %ux%u\n", extent.width, extent.height);
    fflush(stdout);
}

static void draw(void* spiral, const Frame* frame) {
    recordSpiral(spiral, frame->commands, frame->image, frame->extent, frame->seconds);
}

int main(int argc, char** argv) {
    const Options options = parseOptions(argc, argv, NULL);

    // [begin main-run]
    const Window window = createWindow(&options);
    const Gpu gpu = createGpu(&options, &window);
    const FrameLoopSettings settings = {
        .swapchain = {.usage = VK_IMAGE_USAGE_TRANSFER_DST_BIT, .vsync = true},
        .use = spiralTargetUse(),
        .frameLimit = options.frames,
    };
    FrameLoop loop = createFrameLoop(&gpu, &window, settings);
    Spiral spiral = createSpiral(&gpu, loop.format);

    runFrameLoop(&loop, (FrameCallbacks){.resize = resize, .draw = draw, .context = &spiral});

    destroySpiral(&spiral);
    destroyFrameLoop(&loop);
    destroyGpu(&gpu);
    destroyWindow(&window);
    // [end main-run]
    return exitDone;
}
