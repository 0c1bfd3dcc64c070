#version 450
#extension GL_GOOGLE_include_directive : require
#include "41_gpu_driven/forest_light.glsl"

layout(location = 0) in vec3 fromEye;
layout(location = 0) out vec4 pixel;

void main() {
    pixel = vec4(skyColor(normalize(fromEye)), 1.0);
}
