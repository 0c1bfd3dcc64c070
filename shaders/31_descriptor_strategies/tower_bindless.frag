#version 450
#extension GL_GOOGLE_include_directive : require
#include "31_descriptor_strategies/tower.glsl"

// [begin shader]
#extension GL_EXT_nonuniform_qualifier : require

layout(set = 2, binding = 0) uniform texture2D table[];

void main() {
    // Both the index and the pair of image and sampler differ within the draw.
    vec4 texel = texture(nonuniformEXT(sampler2D(table[nonuniformEXT(pictureNumber)], textureSampler)), uv);
    pixel = vec4(light * texel.rgb, 1.0);
}
// [end shader]
