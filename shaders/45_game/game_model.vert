#version 450
#extension GL_GOOGLE_include_directive : require
#include "45_game/game.glsl"

// [begin shader]
struct Bone {
    mat4 toWorld;
    vec4 tint;
};

layout(set = 1, binding = 0, std430) readonly buffer Bones { Bone bones[]; };

layout(push_constant) uniform BoneRange {
    uint firstBone;
    uint jointCount;
};

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec4 color;
layout(location = 3) in uint joint;

layout(location = 0) out vec3 worldPosition;
layout(location = 1) flat out vec3 worldNormal;
layout(location = 2) flat out vec4 surface;

Bone findBone() {
    return bones[firstBone + uint(gl_InstanceIndex) * jointCount + joint];
}

void main() {
    Bone bone = findBone();
    worldPosition = (bone.toWorld * vec4(position, 1.0)).xyz;
    worldNormal = normalize(mat3(bone.toWorld) * normal);
    surface = vec4(color.rgb * bone.tint.rgb, color.a + bone.tint.a);
    gl_Position = scene.worldToClip * vec4(worldPosition, 1.0);
}
// [end shader]
