#version 460
#extension GL_GOOGLE_include_directive : require
#include "cases.glsl"

layout(constant_id = 0) const int chosen = 0;
// The fragment shader uses the first component of each.
layout(location = 0) out vec2 smoothly;
layout(location = 1) flat out ivec2 flatly;
layout(location = 2) flat out int instance;

void main() {
    gl_Position = vec4(gl_VertexIndex == 1 ? 3 : -1, gl_VertexIndex == 2 ? 3 : -1, 0, 1);
    smoothly = vec2(0);
    flatly = ivec2(0);
    instance = gl_InstanceIndex;
    switch (chosen) {
    case __LINE__: gl_Position.z = sqrt(x); break; // 0, -1: undefined-value gl_Position
    case __LINE__: smoothly.x = sqrt(x); break; // 0, -1: undefined-value `color` in the fragment shader
    case __LINE__: flatly.x = 1 << n; break; // 0, 32: undefined-value `color` in the fragment shader
    case __LINE__: smoothly.y = sqrt(x); flatly.y = 1 << n; break; // 0, -1: none
    case __LINE__: { float a[2] = {0, 1}; smoothly.y = a[n]; } break; // 1, 2: out-of-bounds vertex shader
    }
}
