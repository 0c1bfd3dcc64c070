#include "15_vertex_buffers/c_api.h"

#include "common/c/numbers.h"

#include <math.h>
#include <stdlib.h>

VkIndexType chooseIndexType(const uint32_t* indices, uint32_t count) {
    for (uint32_t place = 0; place < count; ++place) {
        // A type's highest value can mean "start a new strip", so we never use it for a vertex.
        if (indices[place] >= 0xFFFF) {
            return VK_INDEX_TYPE_UINT32;
        }
    }
    return VK_INDEX_TYPE_UINT16;
}

// [begin upload]
Buffer uploadVertices(const Gpu* gpu, const void* vertices, VkDeviceSize size) {
    const BufferUse readAsVertices = {
        .stages = VK_PIPELINE_STAGE_2_VERTEX_ATTRIBUTE_INPUT_BIT,
        .access = VK_ACCESS_2_VERTEX_ATTRIBUTE_READ_BIT,
    };
    return uploadBuffer(gpu, vertices, size, VK_BUFFER_USAGE_VERTEX_BUFFER_BIT, readAsVertices);
}

static Buffer uploadIndices(const Gpu* gpu, const uint32_t* indices, uint32_t count, VkIndexType type) {
    const VkBufferUsageFlags usage = VK_BUFFER_USAGE_INDEX_BUFFER_BIT;
    const BufferUse readAsIndices = {
        .stages = VK_PIPELINE_STAGE_2_INDEX_INPUT_BIT,
        .access = VK_ACCESS_2_INDEX_READ_BIT,
    };
    if (type == VK_INDEX_TYPE_UINT32) {
        return uploadBuffer(gpu, indices, count * sizeof *indices, usage, readAsIndices);
    }
    uint16_t* narrow = allocateArray(count, sizeof *narrow);
    for (uint32_t place = 0; place < count; ++place) {
        narrow[place] = (uint16_t)indices[place];
    }
    const Buffer buffer = uploadBuffer(gpu, narrow, count * sizeof *narrow, usage, readAsIndices);
    free(narrow);
    return buffer;
}
// [end upload]

Mesh uploadMesh(const Gpu* gpu, const void* vertices, VkDeviceSize size, const uint32_t* indices,
                uint32_t indexCount) {
    Mesh mesh = {.indexType = chooseIndexType(indices, indexCount), .indexCount = indexCount};
    mesh.vertices = uploadVertices(gpu, vertices, size);
    mesh.indices = uploadIndices(gpu, indices, indexCount, mesh.indexType);
    return mesh;
}

void destroyMesh(const Gpu* gpu, const Mesh* mesh) {
    destroyBuffer(gpu, &mesh->indices);
    destroyBuffer(gpu, &mesh->vertices);
}

// [begin bind]
void bindMesh(VkCommandBuffer commands, const Mesh* mesh) {
    const VkDeviceSize fromTheStart = 0;
    vkCmdBindVertexBuffers(commands, /*firstBinding=*/0, 1, &mesh->vertices.handle, &fromTheStart);
    vkCmdBindIndexBuffer(commands, mesh->indices.handle, fromTheStart, mesh->indexType);
}
// [end bind]

/// Counterclockwise on the screen, where y points down.
static ShapeVertex onCircle(uint32_t step, uint32_t stepCount, float radius, float shade) {
    const float angle = (float)wholeTurn * (float)step / (float)stepCount;
    return (ShapeVertex){.x = radius * cosf(angle), .y = -radius * sinf(angle), .shade = shade};
}

Mesh uploadStar(const Gpu* gpu) {
    enum { rim = 10, center = rim };
    ShapeVertex vertices[rim + 1] = {[center] = {.shade = 1}};
    uint32_t indices[3 * rim];
    uint32_t count = 0;
    for (uint32_t corner = 0; corner < rim; ++corner) {
        const bool isTip = corner % 2 == 0;
        vertices[corner] = onCircle(corner, rim, isTip ? 1.0f : 0.5f, isTip ? 0.6f : 0.25f);
        indices[count++] = center;
        indices[count++] = corner;
        indices[count++] = (corner + 1) % rim;
    }
    return uploadMesh(gpu, vertices, sizeof vertices, indices, count);
}

Buffer uploadRing(const Gpu* gpu) {
    ShapeVertex vertices[ringVertexCount];
    // The last pair repeats the first, to close the ring.
    for (uint32_t inner = 0; inner < ringVertexCount; inner += 2) {
        vertices[inner] = onCircle(inner / 2 % ringSides, ringSides, 0.5f, 1);
        vertices[inner + 1] = onCircle(inner / 2 % ringSides, ringSides, 1, 0.3f);
    }
    return uploadVertices(gpu, vertices, sizeof vertices);
}

void setSquareViewport(VkCommandBuffer commands, VkExtent2D extent) {
    const float side = (float)larger(extent.width, extent.height);
    // A viewport may reach past the image. The scissor must keep the drawing inside it.
    const VkViewport viewport = {
        .x = ceilf(((float)extent.width - side) / 2),
        .y = ceilf(((float)extent.height - side) / 2),
        .width = side,
        .height = side,
        .maxDepth = 1,
    };
    const VkRect2D scissor = {.extent = extent};
    vkCmdSetViewport(commands, 0, 1, &viewport);
    vkCmdSetScissor(commands, 0, 1, &scissor);
}

void setVertexInput(GraphicsPipelineBuilder* builder, const VkVertexInputBindingDescription* binding,
                    const VkVertexInputAttributeDescription* attributes, uint32_t attributeCount) {
    builder->vertexInput.vertexBindingDescriptionCount = 1;
    builder->vertexInput.pVertexBindingDescriptions = binding;
    builder->vertexInput.vertexAttributeDescriptionCount = attributeCount;
    builder->vertexInput.pVertexAttributeDescriptions = attributes;
}

FrameLoopSettings drawingSettings(const Options* options) {
    return (FrameLoopSettings){
        .swapchain = {.vsync = true}, .use = colorTarget(), .frameLimit = options->frames};
}
