#version 450

layout(location = 0) in vec2 cell;
layout(location = 1) flat in vec4 color;
layout(location = 2) flat in uint cells;

layout(location = 0) out vec4 pixel;

// [begin shader]
void main() {
    uvec2 place = uvec2(clamp(cell, 0.0, 4.0));
    bool drawn = ((cells >> (5u * place.y + place.x)) & 1u) != 0u;
    pixel = drawn ? vec4(color.rgb * color.a, color.a) : vec4(0.0);
}
// [end shader]
