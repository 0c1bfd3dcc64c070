#version 450

layout(set = 0, binding = 0, std140) uniform Coil {
    float zoom;
    float arms;
} coil;

layout(push_constant) uniform Screen {
    vec2 size;
} screen;

layout(location = 0) out vec2 place;

// One triangle over the whole frame.
void main() {
    vec2 corner = 4.0 * vec2(gl_VertexIndex / 2, gl_VertexIndex % 2) - 1.0;
    gl_Position = vec4(corner, 0.0, 1.0);
    place = coil.zoom * corner * screen.size / screen.size.y;
}
