#version 460
#extension GL_GOOGLE_include_directive : require
#include "cases.glsl"

layout(constant_id = 3) const int chosen = 0;
layout(triangles) in;
layout(location = 0) in vec2 passed[];
layout(location = 0) out vec2 smoothly;
layout(location = 1) flat out ivec2 flatly;
layout(location = 2) flat out int instance;

void main() {
    gl_Position = mat3x4(gl_in[0].gl_Position, gl_in[1].gl_Position, gl_in[2].gl_Position) * gl_TessCoord;
    smoothly = passed[0];
    flatly = ivec2(0);
    instance = 0;
    switch (chosen) {
    case __LINE__: gl_Position.z = log2(x); break; // 1, -1: undefined-value gl_Position
    case __LINE__: smoothly.x = sqrt(x); break; // 0, -1: undefined-value `color` in the fragment shader
    case __LINE__: smoothly.y = sqrt(x); break; // 0, -1: none
    case __LINE__: smoothly.y = gl_TessCoord[n]; break; // 2, 3: out-of-bounds tessellation evaluation shader
    }
}
