#version 450

// x runs from -1 at the left to 1 at the right, and y from -1 at the top to 1 at the bottom.
const vec2 positions[3] = vec2[](vec2(0.0, -0.7), vec2(-0.6, 0.7), vec2(0.6, 0.7));
const vec3 colors[3] = vec3[](vec3(1.0, 0.0, 0.0), vec3(0.0, 1.0, 0.0), vec3(0.0, 0.0, 1.0));

layout(location = 0) out vec3 color;

void main() {
    gl_Position = vec4(positions[gl_VertexIndex], 0.0, 1.0);
    color = colors[gl_VertexIndex];
}
