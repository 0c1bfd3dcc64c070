#version 450

// [begin shader]
// y runs down the screen. The order is counterclockwise: top, bottom left, bottom right.
const vec2 corners[3] = vec2[](vec2(0.0, -0.7), vec2(-0.6, 0.7), vec2(0.6, 0.7));
const vec3 colors[3] = vec3[](vec3(1.0, 0.0, 0.0), vec3(0.0, 1.0, 0.0), vec3(0.0, 0.0, 1.0));

layout(location = 0) out vec3 color;

void main() {
    gl_Position = vec4(corners[gl_VertexIndex], 0.0, 1.0);
    color = colors[gl_VertexIndex];
}
// [end shader]
