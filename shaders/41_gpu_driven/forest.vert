#version 450
#extension GL_GOOGLE_include_directive : require
#include "41_gpu_driven/scene.glsl"

layout(location = 0) out vec3 worldNormal;
layout(location = 1) out vec2 textureUv;
layout(location = 2) out vec3 fromEye;
layout(location = 3) flat out uint textureIndex;
layout(location = 4) flat out vec4 tint;

layout(push_constant) uniform Constants {
    SceneView view;
    bool showLods;
};

const vec3 lodColors[mostLods] =
    vec3[](vec3(0.7, 0.06, 0.04), vec3(0.7, 0.5, 0.03), vec3(0.06, 0.5, 0.1), vec3(0.06, 0.15, 0.8));

// [begin shader]
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 uv;
// These two advance once for each instance.
layout(location = 3) in uint objectIndex;
layout(location = 4) in uint lod;

layout(set = 0, binding = 0, std430) readonly buffer Objects {
    PlacedObject objects[];
};

void main() {
    PlacedObject object = objects[objectIndex];
    vec3 world = placeInWorld(object, position);
    gl_Position = view.worldToClip * vec4(world, 1.0);
    textureIndex = object.texture;
    // [end shader]
    worldNormal = rotateToWorld(object, normal);
    textureUv = uv;
    fromEye = world - view.eye;
    tint = vec4(lodColors[lod], showLods ? 0.85 : 0.0);
}
