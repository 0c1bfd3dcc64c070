#version 450

layout(location = 0) in vec2 offset;
layout(location = 1) flat in vec4 color;

layout(location = 0) out vec4 pixel;

void main() {
    float inside = max(1.0 - dot(offset, offset), 0.0);
    pixel = color * inside * inside;
}
