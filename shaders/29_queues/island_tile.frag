#version 450
#extension GL_GOOGLE_include_directive : require
#include "17_uniform_buffers/surface.glsl"

layout(set = 2, binding = 0) uniform sampler2D tile;

layout(location = 0) out vec4 pixel;

void main() {
    pixel = vec4(lightHere() * texture(tile, uv).rgb, 1.0);
}
