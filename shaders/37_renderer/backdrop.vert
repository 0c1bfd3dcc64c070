#version 450
#extension GL_GOOGLE_include_directive : require
#include "17_uniform_buffers/view.glsl"

layout(location = 0) out vec3 direction;

// One triangle over the whole frame, on the far plane.
void main() {
    vec2 corner = 4.0 * vec2(gl_VertexIndex / 2, gl_VertexIndex % 2) - 1.0;
    gl_Position = vec4(corner, 1.0, 1.0);
    // Inverting the matrix's rows for x, y and w gives the direction from the eye. The row for depth is
    // not needed, and would add rounding errors.
    mat3 rows = transpose(mat3(view.worldToClip[0].xyw, view.worldToClip[1].xyw, view.worldToClip[2].xyw));
    direction = vec3(corner, 1.0) * inverse(rows);
}
