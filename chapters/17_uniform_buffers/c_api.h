#pragma once

#include "12_descriptors/c_api.h"
#include "15_vertex_buffers/c_api.h"
#include "common/c/matrix.h"

/// Looks at a target from anywhere around it. In the world y points up, and angles are in degrees.
typedef struct OrbitCamera {
    Vec3 target;
    float yaw;
    float pitch;
    float distance;
} OrbitCamera;

Vec3 eyeOf(const OrbitCamera* camera);
Mat4 worldToClip(const OrbitCamera* camera, VkExtent2D extent);

// [begin blocks]
typedef struct Light {
    _Alignas(16) Vec3 direction;
    _Alignas(16) Vec3 color;
    float ambient;
} Light;

typedef struct ViewBlock {
    Mat4 worldToClip;
    _Alignas(16) Vec3 eye;
    Light sun;
} ViewBlock;

typedef struct ObjectBlock {
    Mat4 objectToWorld;
    Color color;
    float alpha;
} ObjectBlock;

_Static_assert(offsetof(ViewBlock, sun) == 80 && offsetof(Light, ambient) == 28, "as in std140");
// [end blocks]

/// One uniform buffer, with a range for each block of each frame in flight, and one set that reaches them
/// all.
typedef struct UniformRanges {
    const Gpu* gpu;
    VkDeviceSize blockSize;
    /// The bytes from the start of one range to the start of the next.
    VkDeviceSize stride;
    uint32_t blocksPerFrame;
    Buffer buffer;
    SetAllocator sets;
    VkDescriptorSet set;
} UniformRanges;

UniformRanges createUniformRanges(const Gpu* gpu, VkDeviceSize blockSize, uint32_t blocksPerFrame);
void destroyUniformRanges(const UniformRanges* ranges);

/// Fills block number `index` of a frame's slot, and returns the offset to bind it with.
uint32_t writeBlock(const UniformRanges* ranges, uint32_t slot, uint32_t index, const void* block);
void bindBlock(const UniformRanges* ranges, VkCommandBuffer commands, VkPipelineLayout layout,
               uint32_t setNumber, uint32_t offset);

// Both have sides of 1, and their center at the origin. The square faces +z.
Mesh uploadCube(const Gpu* gpu);
Mesh uploadSquare(const Gpu* gpu);

/// Scales a shape to `size`, and then moves it to `center`.
Mat4 placeAt(Vec3 center, Vec3 size);

/// Describes a pipeline with solid.vert and the given fragment shader, which includes surface.glsl.
GraphicsPipelineBuilder solidPipeline(const uint32_t* fragmentShader, size_t size, VkFormat colorFormat);

/// Binds the camera's ViewBlock as set 0, and each draw's ObjectBlock as set 1. It counts the draws of a
/// frame, so that each gets a range of its own.
typedef struct SolidRenderer {
    UniformRanges views;
    UniformRanges objects;
    VkPipelineLayout layout;
    uint32_t objectsDrawn;
} SolidRenderer;

/// `mostObjects` is the most draws in one frame. `moreSets` are the layouts of sets 2 and 3.
SolidRenderer createSolidRenderer(const Gpu* gpu, uint32_t mostObjects, const VkDescriptorSetLayout* moreSets,
                                  uint32_t moreCount);
void destroySolidRenderer(const SolidRenderer* renderer);

/// Writes and binds the view, and starts counting draws from 0. Call it once in a frame, before the draws.
void setView(SolidRenderer* renderer, const Frame* frame, const OrbitCamera* camera);
/// Draws with whichever pipeline is bound.
void drawSolid(SolidRenderer* renderer, const Frame* frame, const Mesh* mesh, ObjectBlock object);
