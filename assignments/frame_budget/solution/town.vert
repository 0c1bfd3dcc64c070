#version 450
#extension GL_GOOGLE_include_directive : require
#include "17_uniform_buffers/view.glsl"

// [begin place]
layout(location = 0) in vec3 corner;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec3 center;
layout(location = 3) in vec3 size;
layout(location = 4) in vec3 color;

layout(location = 0) flat out vec3 light;

void main() {
    gl_Position = view.worldToClip * vec4(center + size * corner, 1.0);
    light = color * (view.sun.ambient + max(dot(normal, view.sun.direction), 0.0) * view.sun.color);
}
// [end place]
