#version 450
#extension GL_GOOGLE_include_directive : require
#include "23_multisampling/stripes.glsl"

layout(location = 0) in vec3 worldPosition;
layout(location = 1) in vec3 worldNormal;
// [begin shader]
layout(location = 2) sample in vec2 uv;

layout(location = 0) out vec4 pixel;

void main() {
    pixel = stripesAt(uv);
}
// [end shader]
