#version 450
#extension GL_GOOGLE_include_directive : require
#include "17_uniform_buffers/surface.glsl"

// [begin shader]
layout(set = 2, binding = 0) uniform samplerCube sky;

layout(location = 0) out vec4 pixel;

void main() {
    pixel = texture(sky, worldPosition - view.eye);
}
// [end shader]
