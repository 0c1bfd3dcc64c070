#version 450
#extension GL_GOOGLE_include_directive : require
#include "31_descriptor_strategies/tower.glsl"

// [begin shader]
layout(set = 2, binding = 0) uniform texture2D picture;

void main() {
    pixel = vec4(light * texture(sampler2D(picture, textureSampler), uv).rgb, 1.0);
}
// [end shader]
