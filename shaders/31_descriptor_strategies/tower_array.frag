#version 450
#extension GL_GOOGLE_include_directive : require
#include "31_descriptor_strategies/tower.glsl"

// [begin shader]
layout(set = 2, binding = 0) uniform texture2D page[16]; // pageSize in C++

layout(push_constant) uniform Choice {
    uint element;
};

void main() {
    pixel = vec4(light * texture(sampler2D(page[element], textureSampler), uv).rgb, 1.0);
}
// [end shader]
