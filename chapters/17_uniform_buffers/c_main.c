#include "17_uniform_buffers/c_api.h"
#include "shaders/lit.frag.h"

#include <math.h>
#include <stdlib.h>

enum { reach = 4, side = 2 * reach + 1, pillarCount = side * side };

static const OrbitCamera camera = {.target = {0, 0.4f, 0}, .yaw = 32, .pitch = 30, .distance = 14};

typedef struct Pillars {
    Mesh cube;
    SolidRenderer renderer;
    VkPipeline pipeline;
    /// The position of each pillar's base, with the farthest first.
    Vec3 feet[pillarCount];
} Pillars;

static float distanceBetween(Vec3 a, Vec3 b) {
    const Vec3 between = addScaled(a, -1, b);
    return sqrtf(dot(between, between));
}

static int fartherFirst(const void* a, const void* b) {
    const Vec3 eye = eyeOf(&camera);
    const float more = distanceBetween(*(const Vec3*)a, eye) - distanceBetween(*(const Vec3*)b, eye);
    return (more < 0) - (more > 0);
}

static ObjectBlock describePillar(Vec3 foot, double seconds) {
    const double along = distanceBetween(foot, (Vec3){-2, 0, -1});
    const float height = (float)(1.5 + 1.1 * cos(0.9 * along - 2 * seconds));
    return (ObjectBlock){
        .objectToWorld = placeAt((Vec3){foot.x, height / 2, foot.z}, (Vec3){0.8f, height, 0.8f}),
        .color = rainbow(0.15 - along / 9),
        .alpha = 1,
    };
}

static void draw(void* context, const Frame* frame) {
    Pillars* pillars = context;
    beginRendering(frame->commands, frame->view, frame->extent, night);
    setViewportAndScissor(frame->commands, frame->extent);
    vkCmdBindPipeline(frame->commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pillars->pipeline);
    setView(&pillars->renderer, frame, &camera);
    for (int index = 0; index < pillarCount; ++index) {
        const ObjectBlock pillar = describePillar(pillars->feet[index], frame->seconds);
        drawSolid(&pillars->renderer, frame, &pillars->cube, pillar);
    }
    vkCmdEndRendering(frame->commands);
}

int main(int argc, char** argv) {
    const Options options = parseOptions(argc, argv, NULL);
    const Window window = createWindow(&options);
    const Gpu gpu = createGpu(&options, &window);
    FrameLoop loop = createFrameLoop(&gpu, &window, drawingSettings(&options));

    Pillars pillars = {.cube = uploadCube(&gpu), .renderer = createSolidRenderer(&gpu, pillarCount, NULL, 0)};
    const GraphicsPipelineBuilder builder = solidPipeline(lit_frag, lit_frag_size, loop.format);
    pillars.pipeline = buildPipeline(&builder, &gpu, pillars.renderer.layout);
    for (int index = 0; index < pillarCount; ++index) {
        const int row = index / side;
        pillars.feet[index] = (Vec3){(float)(index % side - reach), 0, (float)(row - reach)};
    }
    // This camera stays where it is, so one sort is enough.
    qsort(pillars.feet, pillarCount, sizeof(Vec3), fartherFirst);

    runFrameLoop(&loop, (FrameCallbacks){.draw = draw, .context = &pillars});

    vkDestroyPipeline(gpu.device, pillars.pipeline, NULL);
    destroySolidRenderer(&pillars.renderer);
    destroyMesh(&gpu, &pillars.cube);
    destroyFrameLoop(&loop);
    destroyGpu(&gpu);
    destroyWindow(&window);
    return exitDone;
}
