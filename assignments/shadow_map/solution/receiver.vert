#version 450

// [begin interface]
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;

layout(set = 0, binding = 0) uniform Frame {
    mat4 worldToClip;
    mat4 worldToMap;
    vec3 towardSun;
    float lift;
    float softness;
};
layout(push_constant) uniform Block {
    mat4 cubeToWorld;
    vec4 color;
};

layout(location = 0) out vec3 inMap;
layout(location = 1) flat out vec3 blockColor;
layout(location = 2) flat out float facing;
layout(location = 3) flat out float width;
// [end interface]

void main() {
    // [begin project]
    const vec3 inWorld = vec3(cubeToWorld * vec4(position, 1));
    // A cube's normals lie along its axes, so stretching it does not turn them.
    const vec3 outward = normalize(mat3(cubeToWorld) * normal);
    inMap = vec3(worldToMap * vec4(inWorld + lift * outward, 1));
    blockColor = color.rgb;
    facing = max(dot(outward, towardSun), 0);
    width = softness;
    gl_Position = worldToClip * vec4(inWorld, 1);
    // [end project]
}
