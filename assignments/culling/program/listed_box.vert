#version 450
#extension GL_GOOGLE_include_directive : require
#include "17_uniform_buffers/view.glsl"

struct Box {
    mat4 cubeToWorld;
    vec3 color;
    uint room;
};

layout(set = 1, binding = 0, std430) readonly buffer Boxes {
    Box boxes[];
};

layout(set = 1, binding = 1, std430) readonly buffer DrawList {
    uint count;
    uint indices[];
} list;

layout(location = 0) in vec3 corner;
layout(location = 1) in vec3 normal;

layout(location = 0) flat out vec3 light;

void main() {
    // A wrong list must not make the shader read outside the buffer.
    Box box = boxes[min(list.indices[gl_InstanceIndex], uint(boxes.length()) - 1u)];
    gl_Position = view.worldToClip * (box.cubeToWorld * vec4(corner, 1.0));
    float nDotL = dot(normalize(mat3(box.cubeToWorld) * normal), view.sun.direction);
    light = box.color * (view.sun.ambient + max(nDotL, 0.0) * view.sun.color);
}
