#version 450

// [begin shader]
// A fullscreen triangle: it is so large that clipping leaves exactly the whole viewport.
const vec2 corners[3] = vec2[](vec2(-1.0, -1.0), vec2(-1.0, 3.0), vec2(3.0, -1.0));

void main() {
    gl_Position = vec4(corners[gl_VertexIndex], 0.0, 1.0);
}
// [end shader]
