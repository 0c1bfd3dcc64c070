#include "17_uniform_buffers/c_api.h"
#include "18_depth_stencil/c_api.h"
#include "common/c/numbers.h"
#include "shaders/lit.frag.h"
#include "shaders/unlit.frag.h"

#include <math.h>

enum { outerCubes = 5 };

static const OrbitCamera camera = {.target = {0, -0.2f, 0}, .yaw = 25, .pitch = 24, .distance = 6.5f};

typedef struct Cubes {
    const Gpu* gpu;
    VkFormat depthFormat;
    Attachment depth;
    Mesh cube;
    SolidRenderer renderer;
    VkPipeline litPipeline;
    VkPipeline outlinePipeline;
} Cubes;

// [begin pipeline]
static const VkStencilOpState leaveMark = {
    .passOp = VK_STENCIL_OP_REPLACE,
    .depthFailOp = VK_STENCIL_OP_REPLACE,
    .compareOp = VK_COMPARE_OP_ALWAYS,
    .writeMask = 0xFF,
    .reference = 1,
};

static const VkStencilOpState avoidMark = {
    .compareOp = VK_COMPARE_OP_NOT_EQUAL,
    .compareMask = 0xFF,
    .reference = 1,
};

static VkPipeline createPipeline(const Cubes* cubes, GraphicsPipelineBuilder builder,
                                 VkStencilOpState stencil) {
    builder.depthFormat = cubes->depthFormat;
    builder.stencilFormat = cubes->depthFormat;
    builder.depthStencil.depthWriteEnable = VK_TRUE;
    builder.depthStencil.depthCompareOp = VK_COMPARE_OP_LESS;
    builder.depthStencil.stencilTestEnable = VK_TRUE;
    builder.depthStencil.front = stencil;
    builder.depthStencil.back = stencil;
    builder.dynamicStates[builder.dynamicStateCount++] = VK_DYNAMIC_STATE_DEPTH_TEST_ENABLE;
    builder.dynamicStates[builder.dynamicStateCount++] = VK_DYNAMIC_STATE_STENCIL_TEST_ENABLE;
    return buildPipeline(&builder, cubes->gpu, cubes->renderer.layout);
}
// [end pipeline]

static Mat4 tumble(Vec3 center, float side, double angle) {
    const Mat4 turned = rotation((float)fmod(angle, wholeTurn), (Vec3){2, 3, 6});
    return multiply(placeAt(center, (Vec3){side, side, side}), turned);
}

static void drawCube(Cubes* cubes, const Frame* frame, Mat4 objectToWorld, Color color) {
    drawSolid(&cubes->renderer, frame, &cubes->cube, (ObjectBlock){objectToWorld, color, .alpha = 1});
}

static void resize(void* context, VkExtent2D extent) {
    Cubes* cubes = context;
    destroyAttachment(cubes->gpu, &cubes->depth);
    cubes->depth = createDepthBuffer(cubes->gpu, cubes->depthFormat, extent);
}

static void draw(void* context, const Frame* frame) {
    Cubes* cubes = context;
    const VkCommandBuffer commands = frame->commands;
    beginRenderingWithDepth(frame, night, &cubes->depth);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, cubes->litPipeline);
    vkCmdSetDepthTestEnable(commands, VK_TRUE);
    vkCmdSetStencilTestEnable(commands, VK_FALSE);
    setView(&cubes->renderer, frame, &camera);
    drawCube(cubes, frame, placeAt((Vec3){0, -0.7f, 0}, (Vec3){5, 0.2f, 5}), (Color){0.12f, 0.13f, 0.18f});
    for (int index = 0; index < outerCubes; ++index) {
        const double around = wholeTurn * index / outerCubes;
        const Vec3 center = {(float)(1.35 * cos(around)), -0.25f, (float)(1.35 * sin(around))};
        drawCube(cubes, frame, tumble(center, 1.25f, 0.4 * frame->seconds + 1.3 * index + 0.5),
                 rainbow(0.4 + 0.14 * index));
    }

    // [begin outline]
    const Mat4 gold = tumble((Vec3){0, 0.35f, 0}, 1.6f, 0.9 - 0.3 * frame->seconds);
    vkCmdSetStencilTestEnable(commands, VK_TRUE);
    drawCube(cubes, frame, gold, (Color){1, 0.6f, 0.08f});
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, cubes->outlinePipeline);
    vkCmdSetDepthTestEnable(commands, VK_FALSE);
    drawCube(cubes, frame, multiply(gold, scaling((Vec3){1.06f, 1.06f, 1.06f})), (Color){1, 1, 1});
    // [end outline]
    vkCmdEndRendering(commands);
}

int main(int argc, char** argv) {
    const Options options = parseOptions(argc, argv, NULL);
    const Window window = createWindow(&options);
    const Gpu gpu = createGpu(&options, &window);
    FrameLoop loop = createFrameLoop(&gpu, &window, drawingSettings(&options));

    Cubes cubes = {
        .gpu = &gpu,
        .depthFormat = chooseDepthStencilFormat(&gpu),
        .cube = uploadCube(&gpu),
        .renderer = createSolidRenderer(&gpu, outerCubes + 3, NULL, 0),
    };
    cubes.litPipeline =
        createPipeline(&cubes, solidPipeline(lit_frag, lit_frag_size, loop.format), leaveMark);
    cubes.outlinePipeline =
        createPipeline(&cubes, solidPipeline(unlit_frag, unlit_frag_size, loop.format), avoidMark);

    runFrameLoop(&loop, (FrameCallbacks){.resize = resize, .draw = draw, .context = &cubes});

    vkDestroyPipeline(gpu.device, cubes.outlinePipeline, NULL);
    vkDestroyPipeline(gpu.device, cubes.litPipeline, NULL);
    destroySolidRenderer(&cubes.renderer);
    destroyMesh(&gpu, &cubes.cube);
    destroyAttachment(&gpu, &cubes.depth);
    destroyFrameLoop(&loop);
    destroyGpu(&gpu);
    destroyWindow(&window);
    return exitDone;
}
