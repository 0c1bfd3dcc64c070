#version 450
#extension GL_GOOGLE_include_directive : require
#include "19_textures/checks.glsl"

// [begin shader]
layout(set = 0, binding = 0) uniform texture2D picture;
layout(set = 1, binding = 0) uniform sampler textureSampler;

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 pixel;

void main() {
    // From -1 to 2, so the picture itself is the middle ninth of the panel.
    pixel = overChecks(texture(sampler2D(picture, textureSampler), 3.0 * uv - 1.0));
}
// [end shader]
