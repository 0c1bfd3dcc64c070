#version 450
#extension GL_GOOGLE_include_directive : require
#include "17_uniform_buffers/surface.glsl"
#include "19_textures/checks.glsl"

// [begin shader]
layout(set = 2, binding = 0) uniform sampler2D picture;

layout(location = 0) out vec4 pixel;

void main() {
    pixel = overChecks(texture(picture, uv));
}
// [end shader]
