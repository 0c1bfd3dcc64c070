#version 450

layout(location = 0) out vec2 clip;

// One triangle over the whole frame. Each of its fragments tries every lamp.
void main() {
    clip = vec2(gl_VertexIndex == 2 ? 3 : -1, gl_VertexIndex == 1 ? 3 : -1);
    gl_Position = vec4(clip, 0, 1);
}
