#version 450
#extension GL_GOOGLE_include_directive : require
#include "19_textures/checks.glsl"

// [begin shader]
layout(set = 0, binding = 0) uniform sampler2D picture;

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 pixel;

void main() {
    pixel = overChecks(texture(picture, uv));
}
// [end shader]
