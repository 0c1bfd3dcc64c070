#version 460
#extension GL_GOOGLE_include_directive : require
#include "cases.glsl"

layout(constant_id = 2) const int chosen = 0;
layout(vertices = 3) out;
layout(location = 0) in vec2 given[];
layout(location = 0) out vec2 passed[];

void main() {
    gl_out[gl_InvocationID].gl_Position = gl_in[gl_InvocationID].gl_Position;
    passed[gl_InvocationID] = given[gl_InvocationID];
    gl_TessLevelOuter[gl_InvocationID] = 1;
    gl_TessLevelInner[0] = 1;
    switch (chosen) {
    case __LINE__: gl_TessLevelInner[0] = sqrt(x); break; // 1, -1: undefined-value gl_TessLevelInner
    case __LINE__: gl_TessLevelInner[0] = 1 / n; break; // 1, 0: division tessellation control shader
    case __LINE__: gl_TessLevelOuter[n] = 1; break; // 3, 4: out-of-bounds tessellation control shader
    }
}
