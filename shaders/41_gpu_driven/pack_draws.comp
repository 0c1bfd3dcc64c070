#version 450
#extension GL_GOOGLE_include_directive : require
#include "41_gpu_driven/scene.glsl"

layout(local_size_x = 64) in;

// [begin shader]
// The same as VkDrawIndexedIndirectCommand.
struct DrawCommand {
    uint indexCount;
    uint instanceCount;
    uint firstIndex;
    int vertexOffset;
    uint firstInstance;
};

layout(set = 0, binding = 0, std430) readonly buffer Meshes { SceneMesh meshes[]; };
layout(set = 0, binding = 1, std430) readonly buffer Batches { Batch batches[]; };
layout(set = 0, binding = 2, std430) writeonly buffer Draws { DrawCommand draws[]; };
layout(set = 0, binding = 3, std430) buffer DrawCount { uint drawCount; };

void main() {
    uint index = gl_GlobalInvocationID.x;
    if (index >= batches.length() || batches[index].instanceCount == 0) {
        return;
    }
    Batch batch = batches[index];
    Lod lod = meshes[index / mostLods].lods[index % mostLods];
    draws[atomicAdd(drawCount, 1)] =
        DrawCommand(lod.indexCount, batch.instanceCount, lod.firstIndex, lod.vertexOffset, batch.firstInstance);
}
// [end shader]
