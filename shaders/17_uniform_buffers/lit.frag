#version 450
#extension GL_GOOGLE_include_directive : require
#include "17_uniform_buffers/surface.glsl"

layout(location = 0) out vec4 pixel;

void main() {
    pixel = vec4(lightHere() * object.color.rgb, 1.0);
}
