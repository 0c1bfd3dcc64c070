#version 450
#extension GL_GOOGLE_include_directive : require
#include "17_uniform_buffers/view.glsl"

// For each corner of the cube:
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 cornerUv;
// For each block:
layout(location = 3) in vec3 center;
layout(location = 4) in float side;
layout(location = 5) in vec2 outward;
layout(location = 6) in uint blockPicture;

layout(location = 0) out vec2 uv;
layout(location = 1) flat out vec3 light;
layout(location = 2) flat out uint pictureNumber;

void main() {
    mat3 turn = mat3(vec3(outward.y, 0.0, -outward.x), vec3(0.0, 1.0, 0.0), vec3(outward.x, 0.0, outward.y));
    gl_Position = view.worldToClip * vec4(center + side * (turn * position), 1.0);
    uv = cornerUv;
    light = view.sun.ambient + max(dot(turn * normal, view.sun.direction), 0.0) * view.sun.color;
    pictureNumber = blockPicture;
}
