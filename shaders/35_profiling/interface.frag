#version 450

layout(set = 0, binding = 0) uniform sampler2D font;

layout(location = 0) in vec2 uv;
layout(location = 1) in vec4 color;

layout(location = 0) out vec4 pixel;

void main() {
    pixel = vec4(color.rgb, 1.0) * color.a * texture(font, uv).a;
}
