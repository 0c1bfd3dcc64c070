#include "12_descriptors/c_api.h"
#include "14_graphics_pipeline/c_api.h"
#include "15_vertex_buffers/c_api.h"
#include "common/c/numbers.h"
#include "shaders/field.frag.h"
#include "shaders/field.vert.h"

#include <math.h>

enum { starCount = 233, ringCount = 377, shapeCount = starCount + ringCount };

typedef struct Tint {
    uint8_t bytes[4];
} Tint;

typedef struct Field {
    Mesh star;
    Buffer ring;
    Buffer placements;
    Buffer colors;
    VkPipeline listPipeline;
    VkPipeline stripPipeline;
} Field;

// [begin pipeline]
static VkPipeline createFieldPipeline(const Gpu* gpu, VkPipelineLayout layout, VkFormat format,
                                      VkPrimitiveTopology topology) {
    const VkVertexInputBindingDescription bindings[] = {
        {.binding = 0, .stride = sizeof(ShapeVertex), .inputRate = VK_VERTEX_INPUT_RATE_VERTEX},
        {.binding = 1, .stride = sizeof(Placement), .inputRate = VK_VERTEX_INPUT_RATE_INSTANCE},
        {.binding = 2, .stride = sizeof(Tint), .inputRate = VK_VERTEX_INPUT_RATE_INSTANCE},
    };
    const VkVertexInputAttributeDescription attributes[] = {
        {.location = 0, .binding = 0, .format = VK_FORMAT_R32G32_SFLOAT, .offset = offsetof(ShapeVertex, x)},
        {.location = 1, .binding = 0, .format = VK_FORMAT_R32_SFLOAT, .offset = offsetof(ShapeVertex, shade)},
        {.location = 2, .binding = 1, .format = VK_FORMAT_R32G32_SFLOAT, .offset = offsetof(Placement, x)},
        {.location = 3, .binding = 1, .format = VK_FORMAT_R32_SFLOAT, .offset = offsetof(Placement, radius)},
        {.location = 4, .binding = 1, .format = VK_FORMAT_R32_SFLOAT, .offset = offsetof(Placement, angle)},
        {.location = 5, .binding = 2, .format = VK_FORMAT_R8G8B8A8_UNORM, .offset = 0},
    };
    GraphicsPipelineBuilder builder = createPipelineBuilder();
    builder.vertexInput.vertexBindingDescriptionCount = sizeof bindings / sizeof *bindings;
    builder.vertexInput.pVertexBindingDescriptions = bindings;
    builder.vertexInput.vertexAttributeDescriptionCount = sizeof attributes / sizeof *attributes;
    builder.vertexInput.pVertexAttributeDescriptions = attributes;
    builder.inputAssembly.topology = topology;
    builder.inputAssembly.primitiveRestartEnable = topology == VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP;
    addShader(&builder, VK_SHADER_STAGE_VERTEX_BIT, field_vert, field_vert_size);
    addShader(&builder, VK_SHADER_STAGE_FRAGMENT_BIT, field_frag, field_frag_size);
    addColorAttachment(&builder, format, overwrite);
    return buildPipeline(&builder, gpu, layout);
}
// [end pipeline]

static uint8_t toByte(float share) {
    return (uint8_t)roundf(255 * share);
}

/// The copies lie like the seeds of a sunflower: each is rotated from the last by the golden angle, and has
/// the same area around it.
static void uploadInstances(const Gpu* gpu, Field* field) {
    Placement placements[shapeCount];
    Tint colors[shapeCount];
    for (uint32_t index = 0; index < shapeCount; ++index) {
        const double angle = 2.399963229728653 * index;
        const double distance = 0.055 * sqrt(index + 0.5);
        placements[index] = (Placement){
            .x = (float)(distance * cos(angle)),
            .y = (float)(distance * sin(angle)),
            .radius = index < starCount ? 0.05f : 0.04f,
            .angle = (float)fmod(angle, wholeTurn),
        };
        const Color color = rainbow(0.2 - 0.035 * sqrt(index));
        colors[index] = (Tint){{toByte(color.red), toByte(color.green), toByte(color.blue), 255}};
    }
    field->placements = uploadVertices(gpu, placements, sizeof placements);
    field->colors = uploadVertices(gpu, colors, sizeof colors);
}

static void draw(void* context, const Frame* frame) {
    const Field* field = context;
    const VkCommandBuffer commands = frame->commands;
    beginRendering(commands, frame->view, frame->extent, night);
    setSquareViewport(commands, frame->extent);

    // [begin draw]
    const VkBuffer perInstance[] = {field->placements.handle, field->colors.handle};
    const VkDeviceSize offsets[] = {0, 0};
    vkCmdBindVertexBuffers(commands, /*firstBinding=*/1, 2, perInstance, offsets);

    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, field->listPipeline);
    bindMesh(commands, &field->star);
    vkCmdDrawIndexed(commands, field->star.indexCount, /*instanceCount=*/starCount, /*firstIndex=*/0,
                     /*vertexOffset=*/0, /*firstInstance=*/0);

    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, field->stripPipeline);
    vkCmdBindVertexBuffers(commands, /*firstBinding=*/0, 1, &field->ring.handle, offsets);
    vkCmdDraw(commands, ringVertexCount, /*instanceCount=*/ringCount, /*firstVertex=*/0,
              /*firstInstance=*/starCount);
    // [end draw]
    vkCmdEndRendering(commands);
}

int main(int argc, char** argv) {
    const Options options = parseOptions(argc, argv, NULL);
    const Window window = createWindow(&options);
    const Gpu gpu = createGpu(&options, &window);
    FrameLoop loop = createFrameLoop(&gpu, &window, drawingSettings(&options));

    const VkPipelineLayout layout = createPipelineLayout(&gpu, NULL, 0);
    Field field = {
        .star = uploadStar(&gpu),
        .ring = uploadRing(&gpu),
        .listPipeline = createFieldPipeline(&gpu, layout, loop.format, VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST),
        .stripPipeline = createFieldPipeline(&gpu, layout, loop.format, VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP),
    };
    uploadInstances(&gpu, &field);

    runFrameLoop(&loop, (FrameCallbacks){.draw = draw, .context = &field});

    destroyBuffer(&gpu, &field.colors);
    destroyBuffer(&gpu, &field.placements);
    vkDestroyPipeline(gpu.device, field.stripPipeline, NULL);
    vkDestroyPipeline(gpu.device, field.listPipeline, NULL);
    destroyBuffer(&gpu, &field.ring);
    destroyMesh(&gpu, &field.star);
    vkDestroyPipelineLayout(gpu.device, layout, NULL);
    destroyFrameLoop(&loop);
    destroyGpu(&gpu);
    destroyWindow(&window);
    return exitDone;
}
