#include "14_graphics_pipeline/c_api.h"
#include "15_vertex_buffers/c_api.h"
#include "16_push_constants/c_api.h"
#include "common/c/numbers.h"
#include "shaders/comet.frag.h"
#include "shaders/comet.vert.h"

#include <math.h>

enum { cometCount = 9, tailLength = 14, headBands = 5 };

typedef struct Comets {
    Mesh star;
    VkPushConstantRange placementRange;
    VkPushConstantRange colorRange;
    VkPipelineLayout layout;
    VkPipeline tailPipeline;
    VkPipeline headPipeline;
} Comets;

/// Each comet swings at its own pace along x and along y. A tail shows where its head has just been.
static Placement placeStar(uint32_t comet, uint32_t star, double seconds) {
    const double time = seconds - 0.13 * star;
    return (Placement){
        .x = (float)(0.8 * sin((0.55 + 0.06 * comet) * time + 2.4 * comet)),
        .y = (float)(0.58 * sin((1.25 - 0.07 * comet) * time + 1.1 * comet + 0.6)),
        .radius = star == 0 ? 0.11f : 0.055f - 0.0033f * (float)star,
        .angle = (float)fmod(time * (comet - 4.5) / 2, wholeTurn),
    };
}

static VkPipeline createPipeline(const Gpu* gpu, VkPipelineLayout layout, VkFormat format, uint32_t bands) {
    const VkVertexInputBindingDescription binding = {.binding = 0, .stride = sizeof(ShapeVertex)};
    const VkVertexInputAttributeDescription attributes[] = {
        {.location = 0, .format = VK_FORMAT_R32G32_SFLOAT, .offset = offsetof(ShapeVertex, x)},
        {.location = 1, .format = VK_FORMAT_R32_SFLOAT, .offset = offsetof(ShapeVertex, shade)},
    };
    GraphicsPipelineBuilder builder = createPipelineBuilder();
    setVertexInput(&builder, &binding, attributes, 2);
    addColorAttachment(&builder, format, overwrite);
    // [begin specialize]
    const VkSpecializationMapEntry entry = {.constantID = 0, .offset = 0, .size = sizeof bands};
    const VkSpecializationInfo info = {
        .mapEntryCount = 1,
        .pMapEntries = &entry,
        .dataSize = sizeof bands,
        .pData = &bands,
    };
    addShader(&builder, VK_SHADER_STAGE_VERTEX_BIT, comet_vert, comet_vert_size);
    addShader(&builder, VK_SHADER_STAGE_FRAGMENT_BIT, comet_frag, comet_frag_size);
    builder.shaders[1].constants = &info;
    return buildPipeline(&builder, gpu, layout);
    // [end specialize]
}

/// Draws the stars from `first` to `last` of each comet. Star 0 is the head.
static void drawStars(const Comets* comets, const Frame* frame, uint32_t first, uint32_t last) {
    for (uint32_t comet = 0; comet < cometCount; ++comet) {
        const Color color = rainbow(comet / (double)cometCount);
        push(frame->commands, comets->layout, comets->colorRange, &color);
        for (uint32_t star = first; star <= last; ++star) {
            const Placement placement = placeStar(comet, star, frame->seconds);
            push(frame->commands, comets->layout, comets->placementRange, &placement);
            vkCmdDrawIndexed(frame->commands, comets->star.indexCount, 1, 0, 0, 0);
        }
    }
}

static void draw(void* context, const Frame* frame) {
    const Comets* comets = context;
    beginRendering(frame->commands, frame->view, frame->extent, night);
    setSquareViewport(frame->commands, frame->extent);
    bindMesh(frame->commands, &comets->star);
    vkCmdBindPipeline(frame->commands, VK_PIPELINE_BIND_POINT_GRAPHICS, comets->tailPipeline);
    drawStars(comets, frame, 1, tailLength);
    vkCmdBindPipeline(frame->commands, VK_PIPELINE_BIND_POINT_GRAPHICS, comets->headPipeline);
    drawStars(comets, frame, 0, 0);
    vkCmdEndRendering(frame->commands);
}

int main(int argc, char** argv) {
    const Options options = parseOptions(argc, argv, NULL);
    const Window window = createWindow(&options);
    const Gpu gpu = createGpu(&options, &window);
    FrameLoop loop = createFrameLoop(&gpu, &window, drawingSettings(&options));

    Comets comets = {
        .star = uploadStar(&gpu),
        .placementRange = pushRange(VK_SHADER_STAGE_VERTEX_BIT, 0, sizeof(Placement)),
        .colorRange = pushRange(VK_SHADER_STAGE_FRAGMENT_BIT, sizeof(Placement), sizeof(Color)),
    };
    const VkPushConstantRange ranges[] = {comets.placementRange, comets.colorRange};
    comets.layout = createPushLayout(&gpu, ranges, 2);
    comets.tailPipeline = createPipeline(&gpu, comets.layout, loop.format, 0);
    comets.headPipeline = createPipeline(&gpu, comets.layout, loop.format, headBands);

    runFrameLoop(&loop, (FrameCallbacks){.draw = draw, .context = &comets});

    vkDestroyPipeline(gpu.device, comets.headPipeline, NULL);
    vkDestroyPipeline(gpu.device, comets.tailPipeline, NULL);
    vkDestroyPipelineLayout(gpu.device, comets.layout, NULL);
    destroyMesh(&gpu, &comets.star);
    destroyFrameLoop(&loop);
    destroyGpu(&gpu);
    destroyWindow(&window);
    return exitDone;
}
