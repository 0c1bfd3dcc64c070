#include "12_descriptors/c_api.h"
#include "14_graphics_pipeline/c_api.h"
#include "shaders/triangle.frag.h"
#include "shaders/triangle.vert.h"

typedef struct Triangle {
    const Gpu* gpu;
    VkPipeline pipeline;
} Triangle;

static void draw(void* context, const Frame* frame) {
    const Triangle* triangle = context;
    drawTriangle(triangle->gpu, frame, triangle->pipeline);
}

int main(int argc, char** argv) {
    const Options options = parseOptions(argc, argv, NULL);

    // [begin run]
    const Window window = createWindow(&options);
    const Gpu gpu = createGpu(&options, &window);
    const FrameLoopSettings settings = {
        .swapchain = {.vsync = true},
        .use = colorTarget(),
        .frameLimit = options.frames,
    };
    FrameLoop loop = createFrameLoop(&gpu, &window, settings);

    // These shaders use no descriptors, but every pipeline needs a layout.
    const VkPipelineLayout layout = createPipelineLayout(&gpu, NULL, 0);
    GraphicsPipelineBuilder builder = createPipelineBuilder();
    addShader(&builder, VK_SHADER_STAGE_VERTEX_BIT, triangle_vert, triangle_vert_size);
    addShader(&builder, VK_SHADER_STAGE_FRAGMENT_BIT, triangle_frag, triangle_frag_size);
    addColorAttachment(&builder, loop.format, overwrite);
    Triangle triangle = {.gpu = &gpu, .pipeline = buildPipeline(&builder, &gpu, layout)};

    runFrameLoop(&loop, (FrameCallbacks){.draw = draw, .context = &triangle});

    vkDestroyPipeline(gpu.device, triangle.pipeline, NULL);
    vkDestroyPipelineLayout(gpu.device, layout, NULL);
    destroyFrameLoop(&loop);
    destroyGpu(&gpu);
    destroyWindow(&window);
    // [end run]
    return exitDone;
}
