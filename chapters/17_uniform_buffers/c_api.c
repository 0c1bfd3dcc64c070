#include "17_uniform_buffers/c_api.h"

#include "common/c/numbers.h"
#include "shaders/solid.vert.h"

#include <math.h>

// [begin camera]
Vec3 eyeOf(const OrbitCamera* camera) {
    const float around = radians(camera->yaw);
    const float up = radians(camera->pitch);
    const Vec3 outward = {sinf(around) * cosf(up), sinf(up), cosf(around) * cosf(up)};
    return addScaled(camera->target, camera->distance, outward);
}

static Mat4 worldToView(const OrbitCamera* camera) {
    const Vec3 eye = eyeOf(camera);
    const Vec3 back = normalize(addScaled(eye, -1, camera->target));
    const Vec3 right = normalize(cross((Vec3){0, 1, 0}, back));
    const Vec3 up = cross(back, right);
    return (Mat4){{
        {right.x, up.x, back.x, 0},
        {right.y, up.y, back.y, 0},
        {right.z, up.z, back.z, 0},
        {-dot(right, eye), -dot(up, eye), -dot(back, eye), 1},
    }};
}

static Mat4 viewToClip(VkExtent2D extent) {
    const float nearPlane = 0.1f;
    const float farPlane = 1000;
    const float spreadPerPixel = tanf(radians(45) / 2) / (float)smaller(extent.width, extent.height);
    Mat4 projection = {0};
    projection.at[0][0] = 1 / (spreadPerPixel * (float)extent.width);
    // In view space y points up, and in Vulkan's clip space it points down.
    projection.at[1][1] = -1 / (spreadPerPixel * (float)extent.height);
    // w becomes the distance in front of the eye, and z / w runs from 0 at the near plane to 1 at the far
    // one.
    projection.at[2][3] = -1;
    projection.at[2][2] = farPlane / (nearPlane - farPlane);
    projection.at[3][2] = farPlane * nearPlane / (nearPlane - farPlane);
    return projection;
}

Mat4 worldToClip(const OrbitCamera* camera, VkExtent2D extent) {
    return multiply(viewToClip(extent), worldToView(camera));
}
// [end camera]

// [begin ranges]
static const VkDescriptorSetLayoutBinding dynamicBlockBinding = {
    .binding = 0,
    .descriptorType = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC,
    .descriptorCount = 1,
    .stageFlags = VK_SHADER_STAGE_VERTEX_BIT | VK_SHADER_STAGE_FRAGMENT_BIT,
};

UniformRanges createUniformRanges(const Gpu* gpu, VkDeviceSize blockSize, uint32_t blocksPerFrame) {
    UniformRanges ranges = {
        .gpu = gpu,
        .blockSize = blockSize,
        .stride = alignUp(blockSize, gpu->info.limits.minUniformBufferOffsetAlignment),
        .blocksPerFrame = blocksPerFrame,
        .sets = createSetAllocator(gpu, &dynamicBlockBinding, 1),
    };
    ranges.buffer = createBuffer(gpu, ranges.stride * blocksPerFrame * framesInFlight,
                                 VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT, cpuWrites);
    ranges.set = allocateSet(&ranges.sets).handle;

    const VkDescriptorBufferInfo window = {.buffer = ranges.buffer.handle, .offset = 0, .range = blockSize};
    const VkWriteDescriptorSet update = {
        .sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
        .dstSet = ranges.set,
        .dstBinding = 0,
        .descriptorCount = 1,
        .descriptorType = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC,
        .pBufferInfo = &window,
    };
    vkUpdateDescriptorSets(gpu->device, 1, &update, 0, NULL);
    return ranges;
}

uint32_t writeBlock(const UniformRanges* ranges, uint32_t slot, uint32_t index, const void* block) {
    if (index >= ranges->blocksPerFrame) {
        fail(exitFailed, "a frame has room for %u uniform blocks. Ask for more.", ranges->blocksPerFrame);
    }
    const VkDeviceSize offset = (slot * ranges->blocksPerFrame + index) * ranges->stride;
    writeMemory(ranges->gpu, &ranges->buffer.memory, (ByteRange){offset, ranges->blockSize}, block);
    return (uint32_t)offset;
}

void bindBlock(const UniformRanges* ranges, VkCommandBuffer commands, VkPipelineLayout layout,
               uint32_t setNumber, uint32_t offset) {
    vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, layout, setNumber, 1, &ranges->set,
                            /*dynamicOffsetCount=*/1, &offset);
}
// [end ranges]

void destroyUniformRanges(const UniformRanges* ranges) {
    destroySetAllocator(&ranges->sets);
    destroyBuffer(ranges->gpu, &ranges->buffer);
}

typedef struct SolidVertex {
    Vec3 position;
    Vec3 normal;
    float u;
    float v;
} SolidVertex;

static const Vec3 faceNormals[6] = {{1, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}, {0, 0, 1}, {0, 0, -1}};

/// One square for each of up to six normals, `offset` out from the origin.
static Mesh uploadFaces(const Gpu* gpu, const Vec3* normals, uint32_t count, float offset) {
    static const uint32_t faceIndices[6] = {0, 1, 2, 0, 2, 3};
    SolidVertex vertices[6 * 4];
    uint32_t indices[6 * 6];
    for (uint32_t index = 0; index < 4 * count; ++index) {
        const Vec3 normal = normals[index / 4];
        const Vec3 up = normal.y == 0 ? (Vec3){0, 1, 0} : (Vec3){0, 0, -normal.y};
        // Counterclockwise, as seen from outside.
        const float u = index % 4 >= 2 ? 1 : 0;
        const float v = index % 4 == 1 || index % 4 == 2 ? 1 : 0;
        const Vec3 center = addScaled((Vec3){0}, offset, normal);
        const Vec3 position = addScaled(addScaled(center, u - 0.5f, cross(up, normal)), 0.5f - v, up);
        vertices[index] = (SolidVertex){.position = position, .normal = normal, .u = u, .v = v};
    }
    for (uint32_t index = 0; index < 6 * count; ++index) {
        indices[index] = index / 6 * 4 + faceIndices[index % 6];
    }
    return uploadMesh(gpu, vertices, sizeof *vertices * 4 * count, indices, 6 * count);
}

Mesh uploadCube(const Gpu* gpu) {
    return uploadFaces(gpu, faceNormals, 6, 0.5f);
}

Mesh uploadSquare(const Gpu* gpu) {
    return uploadFaces(gpu, &(Vec3){0, 0, 1}, 1, 0);
}

Mat4 placeAt(Vec3 center, Vec3 size) {
    return multiply(translation(center), scaling(size));
}

GraphicsPipelineBuilder solidPipeline(const uint32_t* fragmentShader, size_t size, VkFormat colorFormat) {
    // The builder points to these two, and outlives this call.
    static const VkVertexInputBindingDescription binding = {.binding = 0, .stride = sizeof(SolidVertex)};
    static const VkVertexInputAttributeDescription attributes[] = {
        {.location = 0, .format = VK_FORMAT_R32G32B32_SFLOAT, .offset = offsetof(SolidVertex, position)},
        {.location = 1, .format = VK_FORMAT_R32G32B32_SFLOAT, .offset = offsetof(SolidVertex, normal)},
        {.location = 2, .format = VK_FORMAT_R32G32_SFLOAT, .offset = offsetof(SolidVertex, u)},
    };
    GraphicsPipelineBuilder builder = createPipelineBuilder();
    setVertexInput(&builder, &binding, attributes, 3);
    addShader(&builder, VK_SHADER_STAGE_VERTEX_BIT, solid_vert, solid_vert_size);
    addShader(&builder, VK_SHADER_STAGE_FRAGMENT_BIT, fragmentShader, size);
    addColorAttachment(&builder, colorFormat, overwrite);
    return builder;
}

SolidRenderer createSolidRenderer(const Gpu* gpu, uint32_t mostObjects, const VkDescriptorSetLayout* moreSets,
                                  uint32_t moreCount) {
    SolidRenderer renderer = {
        .views = createUniformRanges(gpu, sizeof(ViewBlock), 1),
        .objects = createUniformRanges(gpu, sizeof(ObjectBlock), mostObjects),
    };
    VkDescriptorSetLayout sets[portableSetCount] = {renderer.views.sets.layout, renderer.objects.sets.layout};
    for (uint32_t set = 2; set < smaller(2 + moreCount, portableSetCount); ++set) {
        sets[set] = moreSets[set - 2];
    }
    renderer.layout = createPipelineLayout(gpu, sets, 2 + moreCount);
    return renderer;
}

void destroySolidRenderer(const SolidRenderer* renderer) {
    vkDestroyPipelineLayout(renderer->views.gpu->device, renderer->layout, NULL);
    destroyUniformRanges(&renderer->objects);
    destroyUniformRanges(&renderer->views);
}

void setView(SolidRenderer* renderer, const Frame* frame, const OrbitCamera* camera) {
    const ViewBlock view = {
        .worldToClip = worldToClip(camera, frame->extent),
        .eye = eyeOf(camera),
        .sun = {.direction = {-2 / 7.0f, 6 / 7.0f, 3 / 7.0f},
                .color = {0.9f, 0.85f, 0.75f},
                .ambient = 0.16f},
    };
    const uint32_t offset = writeBlock(&renderer->views, frame->slot, 0, &view);
    bindBlock(&renderer->views, frame->commands, renderer->layout, /*setNumber=*/0, offset);
    renderer->objectsDrawn = 0;
}

void drawSolid(SolidRenderer* renderer, const Frame* frame, const Mesh* mesh, ObjectBlock object) {
    const uint32_t offset = writeBlock(&renderer->objects, frame->slot, renderer->objectsDrawn++, &object);
    bindBlock(&renderer->objects, frame->commands, renderer->layout, /*setNumber=*/1, offset);
    bindMesh(frame->commands, mesh);
    vkCmdDrawIndexed(frame->commands, mesh->indexCount, 1, 0, 0, 0);
}
