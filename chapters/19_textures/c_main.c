#include "17_uniform_buffers/c_api.h"
#include "19_textures/c_api.h"
#include "boat.h"
#include "shaders/apart.frag.h"
#include "shaders/combined.frag.h"

enum { filterPanels = 2, panelCount = 6 };
enum Kind { combined, imageAlone, samplerAlone, kindCount };

static const OrbitCamera camera = {.distance = 2.9f};

static const VkDescriptorSetLayoutBinding bindings[kindCount] = {
    [combined] = {0, VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, 1, VK_SHADER_STAGE_FRAGMENT_BIT, NULL},
    [imageAlone] = {0, VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE, 1, VK_SHADER_STAGE_FRAGMENT_BIT, NULL},
    [samplerAlone] = {0, VK_DESCRIPTOR_TYPE_SAMPLER, 1, VK_SHADER_STAGE_FRAGMENT_BIT, NULL},
};

/// The first two use combined image samplers, and the others keep image and sampler apart.
static const struct Panel {
    Vec3 center;
    VkFilter filter;
    VkSamplerAddressMode addressMode;
} panels[panelCount] = {
    {{-1, 0.5f, 0}, VK_FILTER_NEAREST, VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE},
    {{-1, -0.5f, 0}, VK_FILTER_LINEAR, VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE},
    {{0, 0.5f, 0}, VK_FILTER_NEAREST, VK_SAMPLER_ADDRESS_MODE_REPEAT},
    {{1, 0.5f, 0}, VK_FILTER_NEAREST, VK_SAMPLER_ADDRESS_MODE_MIRRORED_REPEAT},
    {{0, -0.5f, 0}, VK_FILTER_NEAREST, VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE},
    {{1, -0.5f, 0}, VK_FILTER_NEAREST, VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_BORDER},
};

typedef struct Wall {
    Mesh square;
    Texture texture;
    SetAllocator allocators[kindCount];
    VkSampler samplers[panelCount];
    /// For each panel: a combined image sampler, or a sampler alone.
    VkDescriptorSet sets[panelCount];
    VkDescriptorSet imageSet;
    SolidRenderer combinedRenderer;
    SolidRenderer apartRenderer;
    VkPipeline combinedPipeline;
    VkPipeline apartPipeline;
} Wall;

static VkDescriptorSet makeSet(const Gpu* gpu, Wall* wall, enum Kind kind, VkSampler sampler) {
    const VkDescriptorSet set = allocateSet(&wall->allocators[kind]).handle;
    const VkImageView view = kind == samplerAlone ? VK_NULL_HANDLE : wall->texture.view;
    writeImageDescriptor(gpu, set, bindings[kind].descriptorType, view, sampler);
    return set;
}

static Wall createWall(const Gpu* gpu, VkFormat format) {
    uint8_t pixels[4 * boatSide * boatSide];
    paintBoat(pixels);
    Wall wall = {
        .square = uploadSquare(gpu),
        .texture = createTexture(gpu, pixels, (VkExtent2D){boatSide, boatSide}, VK_FORMAT_R8G8B8A8_SRGB),
    };
    VkDescriptorSetLayout layouts[kindCount];
    for (int kind = 0; kind < kindCount; ++kind) {
        wall.allocators[kind] = createSetAllocator(gpu, &bindings[kind], 1);
        layouts[kind] = wall.allocators[kind].layout;
    }
    for (int panel = 0; panel < panelCount; ++panel) {
        wall.samplers[panel] = createSampler(gpu, panels[panel].filter, panels[panel].addressMode);
        wall.sets[panel] =
            makeSet(gpu, &wall, panel < filterPanels ? combined : samplerAlone, wall.samplers[panel]);
    }
    wall.imageSet = makeSet(gpu, &wall, imageAlone, VK_NULL_HANDLE);

    wall.combinedRenderer = createSolidRenderer(gpu, filterPanels, &layouts[combined], 1);
    wall.apartRenderer = createSolidRenderer(gpu, panelCount - filterPanels, &layouts[imageAlone], 2);
    const GraphicsPipelineBuilder together = solidPipeline(combined_frag, combined_frag_size, format);
    const GraphicsPipelineBuilder apart = solidPipeline(apart_frag, apart_frag_size, format);
    wall.combinedPipeline = buildPipeline(&together, gpu, wall.combinedRenderer.layout);
    wall.apartPipeline = buildPipeline(&apart, gpu, wall.apartRenderer.layout);
    return wall;
}

static void destroyWall(const Gpu* gpu, const Wall* wall) {
    vkDestroyPipeline(gpu->device, wall->apartPipeline, NULL);
    vkDestroyPipeline(gpu->device, wall->combinedPipeline, NULL);
    destroySolidRenderer(&wall->apartRenderer);
    destroySolidRenderer(&wall->combinedRenderer);
    for (int kind = 0; kind < kindCount; ++kind) {
        destroySetAllocator(&wall->allocators[kind]);
    }
    for (int panel = 0; panel < panelCount; ++panel) {
        vkDestroySampler(gpu->device, wall->samplers[panel], NULL);
    }
    destroyTexture(gpu, &wall->texture);
    destroyMesh(gpu, &wall->square);
}

static void bindSet(const Frame* frame, const SolidRenderer* renderer, uint32_t setNumber,
                    VkDescriptorSet set) {
    vkCmdBindDescriptorSets(frame->commands, VK_PIPELINE_BIND_POINT_GRAPHICS, renderer->layout, setNumber, 1,
                            &set, 0, NULL);
}

static void drawPanel(const Wall* wall, const Frame* frame, SolidRenderer* renderer, uint32_t setNumber,
                      int panel) {
    bindSet(frame, renderer, setNumber, wall->sets[panel]);
    const ObjectBlock object = {.objectToWorld = placeAt(panels[panel].center, (Vec3){0.94f, 0.94f, 1})};
    drawSolid(renderer, frame, &wall->square, object);
}

static void draw(void* context, const Frame* frame) {
    Wall* wall = context;
    beginRendering(frame->commands, frame->view, frame->extent, night);
    setViewportAndScissor(frame->commands, frame->extent);

    vkCmdBindPipeline(frame->commands, VK_PIPELINE_BIND_POINT_GRAPHICS, wall->combinedPipeline);
    setView(&wall->combinedRenderer, frame, &camera);
    for (int panel = 0; panel < filterPanels; ++panel) {
        drawPanel(wall, frame, &wall->combinedRenderer, 2, panel);
    }

    vkCmdBindPipeline(frame->commands, VK_PIPELINE_BIND_POINT_GRAPHICS, wall->apartPipeline);
    setView(&wall->apartRenderer, frame, &camera);
    bindSet(frame, &wall->apartRenderer, 2, wall->imageSet);
    for (int panel = filterPanels; panel < panelCount; ++panel) {
        drawPanel(wall, frame, &wall->apartRenderer, 3, panel);
    }
    vkCmdEndRendering(frame->commands);
}

int main(int argc, char** argv) {
    const Options options = parseOptions(argc, argv, NULL);
    const Window window = createWindow(&options);
    const Gpu gpu = createGpu(&options, &window);
    FrameLoop loop = createFrameLoop(&gpu, &window, drawingSettings(&options));

    Wall wall = createWall(&gpu, loop.format);
    runFrameLoop(&loop, (FrameCallbacks){.draw = draw, .context = &wall});

    destroyWall(&gpu, &wall);
    destroyFrameLoop(&loop);
    destroyGpu(&gpu);
    destroyWindow(&window);
    return exitDone;
}
