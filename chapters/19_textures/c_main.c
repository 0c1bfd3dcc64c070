#include "17_uniform_buffers/c_api.h"
#include "19_textures/c_api.h"
#include "boat.h"
#include "shaders/apart.frag.h"
#include "shaders/combined.frag.h"
#include "shaders/panel.vert.h"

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

typedef struct PanelVertex {
    float position[2];
    float uv[2];
} PanelVertex;

/// Two triangles. In the world y points up, and in a texture v points down.
static const PanelVertex squareVertices[6] = {
    {{-0.5f, 0.5f}, {0, 0}}, {{-0.5f, -0.5f}, {0, 1}}, {{0.5f, -0.5f}, {1, 1}},
    {{-0.5f, 0.5f}, {0, 0}}, {{0.5f, -0.5f}, {1, 1}},  {{0.5f, 0.5f}, {1, 0}},
};

/// As in panel.vert.
typedef struct PanelConstants {
    Mat4 worldToClip;
    Mat4 objectToWorld;
} PanelConstants;

typedef struct Wall {
    Buffer square;
    Texture texture;
    SetAllocator allocators[kindCount];
    VkSampler samplers[panelCount];
    /// For each panel: a combined image sampler, or a sampler alone.
    VkDescriptorSet sets[panelCount];
    VkDescriptorSet imageSet;
    VkPipelineLayout combinedLayout;
    VkPipelineLayout apartLayout;
    VkPipeline combinedPipeline;
    VkPipeline apartPipeline;
} Wall;

static VkDescriptorSet makeSet(const Gpu* gpu, Wall* wall, enum Kind kind, VkSampler sampler) {
    const VkDescriptorSet set = allocateSet(&wall->allocators[kind]).handle;
    const VkImageView view = kind == samplerAlone ? VK_NULL_HANDLE : wall->texture.view;
    writeImageDescriptor(gpu, set, bindings[kind].descriptorType, view, sampler);
    return set;
}

static VkPipelineLayout createPanelLayout(const Gpu* gpu, const VkDescriptorSetLayout* sets, uint32_t count) {
    const VkPushConstantRange range = {.stageFlags = VK_SHADER_STAGE_VERTEX_BIT,
                                       .size = sizeof(PanelConstants)};
    const VkPipelineLayoutCreateInfo createInfo = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
        .setLayoutCount = count,
        .pSetLayouts = sets,
        .pushConstantRangeCount = 1,
        .pPushConstantRanges = &range,
    };
    VkPipelineLayout layout = VK_NULL_HANDLE;
    check(vkCreatePipelineLayout(gpu->device, &createInfo, NULL, &layout), "vkCreatePipelineLayout");
    return layout;
}

static VkPipeline createPanelPipeline(const Gpu* gpu, const uint32_t* fragmentShader, size_t size,
                                      VkFormat format, VkPipelineLayout layout) {
    const VkVertexInputBindingDescription binding = {.binding = 0, .stride = sizeof(PanelVertex)};
    const VkVertexInputAttributeDescription attributes[] = {
        {.location = 0, .format = VK_FORMAT_R32G32_SFLOAT, .offset = offsetof(PanelVertex, position)},
        {.location = 1, .format = VK_FORMAT_R32G32_SFLOAT, .offset = offsetof(PanelVertex, uv)},
    };
    GraphicsPipelineBuilder builder = createPipelineBuilder();
    setVertexInput(&builder, &binding, attributes, 2);
    addShader(&builder, VK_SHADER_STAGE_VERTEX_BIT, panel_vert, panel_vert_size);
    addShader(&builder, VK_SHADER_STAGE_FRAGMENT_BIT, fragmentShader, size);
    addColorAttachment(&builder, format, overwrite);
    return buildPipeline(&builder, gpu, layout);
}

static Wall createWall(const Gpu* gpu, VkFormat format) {
    uint8_t pixels[4 * boatSide * boatSide];
    paintBoat(pixels);
    Wall wall = {
        .square = uploadVertices(gpu, squareVertices, sizeof squareVertices),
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

    wall.combinedLayout = createPanelLayout(gpu, &layouts[combined], 1);
    wall.apartLayout = createPanelLayout(gpu, &layouts[imageAlone], 2);
    wall.combinedPipeline =
        createPanelPipeline(gpu, combined_frag, combined_frag_size, format, wall.combinedLayout);
    wall.apartPipeline = createPanelPipeline(gpu, apart_frag, apart_frag_size, format, wall.apartLayout);
    return wall;
}

static void destroyWall(const Gpu* gpu, const Wall* wall) {
    vkDestroyPipeline(gpu->device, wall->apartPipeline, NULL);
    vkDestroyPipeline(gpu->device, wall->combinedPipeline, NULL);
    vkDestroyPipelineLayout(gpu->device, wall->apartLayout, NULL);
    vkDestroyPipelineLayout(gpu->device, wall->combinedLayout, NULL);
    for (int kind = 0; kind < kindCount; ++kind) {
        destroySetAllocator(&wall->allocators[kind]);
    }
    for (int panel = 0; panel < panelCount; ++panel) {
        vkDestroySampler(gpu->device, wall->samplers[panel], NULL);
    }
    destroyTexture(gpu, &wall->texture);
    destroyBuffer(gpu, &wall->square);
}

// [begin draw]
static void drawPanel(const Frame* frame, VkPipelineLayout layout, int panel) {
    const PanelConstants constants = {
        .worldToClip = worldToClip(&camera, frame->extent),
        .objectToWorld = placeAt(panels[panel].center, (Vec3){0.94f, 0.94f, 1}),
    };
    vkCmdPushConstants(frame->commands, layout, VK_SHADER_STAGE_VERTEX_BIT, 0, sizeof constants, &constants);
    vkCmdDraw(frame->commands, 6, 1, 0, 0);
}

static void draw(void* context, const Frame* frame) {
    const Wall* wall = context;
    const VkCommandBuffer commands = frame->commands;
    const VkPipelineBindPoint graphics = VK_PIPELINE_BIND_POINT_GRAPHICS;
    beginRendering(commands, frame->view, frame->extent, night);
    setViewportAndScissor(commands, frame->extent);
    vkCmdBindVertexBuffers(commands, 0, 1, &wall->square.handle, &(VkDeviceSize){0});

    vkCmdBindPipeline(commands, graphics, wall->combinedPipeline);
    for (int panel = 0; panel < filterPanels; ++panel) {
        vkCmdBindDescriptorSets(commands, graphics, wall->combinedLayout, 0, 1, &wall->sets[panel], 0, NULL);
        drawPanel(frame, wall->combinedLayout, panel);
    }

    vkCmdBindPipeline(commands, graphics, wall->apartPipeline);
    vkCmdBindDescriptorSets(commands, graphics, wall->apartLayout, 0, 1, &wall->imageSet, 0, NULL);
    for (int panel = filterPanels; panel < panelCount; ++panel) {
        vkCmdBindDescriptorSets(commands, graphics, wall->apartLayout, 1, 1, &wall->sets[panel], 0, NULL);
        drawPanel(frame, wall->apartLayout, panel);
    }
    vkCmdEndRendering(commands);
}
// [end draw]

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
