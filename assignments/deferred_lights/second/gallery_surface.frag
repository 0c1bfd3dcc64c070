#version 450
#extension GL_GOOGLE_include_directive : require
#include "17_uniform_buffers/surface.glsl"

layout(push_constant) uniform Constants {
    layout(offset = 64) vec2 finish;
};

layout(location = 0) out vec4 shape;
layout(location = 1) out vec4 paint;

void main() {
    shape = vec4(normalize(worldNormal), finish.y);
    paint = vec4(object.color.rgb, finish.x);
}
