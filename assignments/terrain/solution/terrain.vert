#version 450

// [begin interface]
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 uv;

layout(push_constant) uniform Constants {
    mat4 worldToClip;
};

layout(location = 0) out vec3 inWorld;
layout(location = 1) out vec3 outward;
layout(location = 2) out vec2 onMap;
// [end interface]

void main() {
    // [begin project]
    inWorld = position;
    outward = normal;
    onMap = uv;
    gl_Position = worldToClip * vec4(position, 1);
    // [end project]
}
