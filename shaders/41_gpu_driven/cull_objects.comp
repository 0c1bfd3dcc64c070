#version 450
#extension GL_GOOGLE_include_directive : require
#extension GL_EXT_samplerless_texture_functions : require
#include "41_gpu_driven/frustum.glsl"
#include "41_gpu_driven/scene.glsl"

layout(local_size_x = 64) in;

struct DrawInstance {
    uint object;
    uint lod;
};

layout(set = 0, binding = 0, std430) readonly buffer Objects { PlacedObject objects[]; };
layout(set = 0, binding = 1, std430) readonly buffer Meshes { SceneMesh meshes[]; };
// For each object, 1 if the last late pass found it visible, and otherwise 0.
layout(set = 0, binding = 2, std430) buffer Visibility { uint visibility[]; };
layout(set = 0, binding = 3, std430) buffer Batches { Batch batches[]; };
layout(set = 0, binding = 4, std430) writeonly buffer Instances { DrawInstance instances[]; };
// Every level of a DepthPyramid. It is valid only in a late pass that tests occlusion.
layout(set = 0, binding = 5) uniform texture2D pyramid;

layout(push_constant) uniform Constants {
    SceneView view;
    // Of the depth buffer.
    uvec2 extent;
    uint objectCount;
    bool isLatePass;
    bool testsFrustum;
    bool testsOcclusion;
    float lodError;
};

// Whether the depth pyramid hides all of the object's bounding box.
bool isOccluded(PlacedObject object) {
    // [begin occlusion]
    // [begin rectangle]
    vec3 center = meshes[object.mesh].center;
    vec3 halfSize = meshes[object.mesh].halfSize;
    vec2 low = vec2(1.0);
    vec2 high = vec2(-1.0);
    float nearest = 0.0;
    for (int corner = 0; corner < 8; ++corner) {
        vec3 signs = 2.0 * vec3(corner & 1, (corner >> 1) & 1, corner >> 2) - 1.0;
        vec4 clip = view.worldToClip * vec4(placeInWorld(object, center + signs * halfSize), 1.0);
        // This corner is nearer than the near plane, and may be behind the eye. Dividing by w would go wrong.
        if (clip.z >= clip.w) {
            return false;
        }
        vec3 ndc = clip.xyz / clip.w;
        low = min(low, ndc.xy);
        high = max(high, ndc.xy);
        nearest = max(nearest, ndc.z);
    }
    vec2 size = vec2(extent);
    ivec2 first = ivec2(clamp((0.5 * low + 0.5) * size, vec2(0.0), size - 1.0));
    ivec2 last = ivec2(clamp((0.5 * high + 0.5) * size, vec2(0.0), size - 1.0));
    // [end rectangle]

    // [begin compare]
    // A texel of this level is wider than the span, so the rectangle touches at most 2x2 texels.
    int span = max(last.x - first.x, last.y - first.y);
    int level = max(findMSB(span), 0);
    first >>= level + 1;
    last >>= level + 1;
    float farthest = min(min(texelFetch(pyramid, first, level).r, texelFetch(pyramid, last, level).r),
                         min(texelFetch(pyramid, ivec2(first.x, last.y), level).r,
                             texelFetch(pyramid, ivec2(last.x, first.y), level).r));
    return nearest < farthest;
    // [end compare]
    // [end occlusion]
}

// `center` and `radius` are those of the object's bounding sphere, in the world.
uint chooseLod(PlacedObject object, vec3 center, float radius) {
    // [begin lod]
    float nearest = max(distance(center, view.eye) - radius, 0.0);
    // The length, in the mesh's units, that covers lodError pixels at that distance.
    float allowed = lodError * nearest / (view.pixelsPerUnit * object.scale);
    uint chosen = 0;
    for (uint level = 1; level < mostLods; ++level) {
        if (level < meshes[object.mesh].lodCount && meshes[object.mesh].lods[level].error < allowed) {
            chosen = level;
        }
    }
    return chosen;
    // [end lod]
}

// Whether this pass draws the object. The late pass also updates its visibility.
bool isDrawnInThisPass(uint index, PlacedObject object, bool inFrustum) {
    // [begin passes]
    bool drawnEarly = inFrustum && visibility[index] != 0;
    if (!isLatePass) {
        return drawnEarly;
    }
    bool visible = inFrustum && !(testsOcclusion && isOccluded(object));
    visibility[index] = visible ? 1 : 0;
    return visible && !drawnEarly;
    // [end passes]
}

// [begin main]
void main() {
    uint index = gl_GlobalInvocationID.x;
    if (index >= objectCount) {
        return;
    }
    PlacedObject object = objects[index];
    vec3 center = placeInWorld(object, meshes[object.mesh].center);
    float radius = object.scale * meshes[object.mesh].radius;
    bool inFrustum = !(testsFrustum && isOutsideFrustum(view.worldToClip, center, radius));

    if (isDrawnInThisPass(index, object, inFrustum)) {
        uint lod = chooseLod(object, center, radius);
        uint batch = object.mesh * mostLods + lod;
        // atomicAdd returns the count from before, so each object gets a place of its own.
        uint place = atomicAdd(batches[batch].instanceCount, 1);
        instances[batches[batch].firstInstance + place] = DrawInstance(index, lod);
    }
}
// [end main]
