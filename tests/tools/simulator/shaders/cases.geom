#version 460
#extension GL_GOOGLE_include_directive : require
#include "cases.glsl"

layout(constant_id = 2) const int chosen = 0;
layout(triangles) in;
layout(triangle_strip, max_vertices = 3) out;
layout(location = 0) in vec2 given[];
layout(location = 0) out vec2 smoothly;
layout(location = 1) flat out ivec2 flatly;
layout(location = 2) flat out int instance;

void main() {
    for (int corner = 0; corner < 3; ++corner) {
        gl_Position = gl_in[corner].gl_Position;
        flatly = ivec2(0);
        instance = 0;
        switch (chosen) {
        case __LINE__: smoothly = given[corner + n]; break; // 0, 1: out-of-bounds geometry shader
        case __LINE__: smoothly = vec2(sqrt(x)); break; // 0, -1: undefined-value `color` in the fragment shader
        case __LINE__: if (corner < n) smoothly = vec2(0); break; // 3, 1: undefined-value nothing has written
        }
        EmitVertex();
    }
}
