#include "13_compute_pipeline/c_api.h"

static void resize(void* context, VkExtent2D extent) {
    Fractal* fractal = context;
    resizeFractalSets(&fractal->sets, extent);
}

static void draw(void* fractal, const Frame* frame) {
    recordFractal(fractal, frame, animateFractal(frame->extent, frame->seconds));
}

int main(int argc, char** argv) {
    const Options options = parseOptions(argc, argv, NULL);

    // [begin run]
    const Window window = createWindow(&options);
    const Gpu gpu = createGpu(&options, &window);
    const FrameLoopSettings settings = {
        .swapchain = {.usage = VK_IMAGE_USAGE_TRANSFER_DST_BIT, .vsync = true},
        .use = blitTarget(),
        .frameLimit = options.frames,
    };
    FrameLoop loop = createFrameLoop(&gpu, &window, settings);
    Fractal fractal = createFractal(&gpu, loop.format);

    runFrameLoop(&loop, (FrameCallbacks){.resize = resize, .draw = draw, .context = &fractal});

    destroyFractal(&fractal);
    destroyFrameLoop(&loop);
    destroyGpu(&gpu);
    destroyWindow(&window);
    // [end run]
    return exitDone;
}
