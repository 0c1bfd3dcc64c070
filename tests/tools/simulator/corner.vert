#version 450

layout(location = 0) in vec4 offset;
layout(binding = 0) readonly buffer Scale { float scale; };

// One triangle, which covers the screen if the scale is 1 and the offsets are 0.
void main() {
    gl_Position = vec4(scale * (vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1) * 4 - 1), 0, 1) + offset;
}
