#version 450

layout(input_attachment_index = 0, binding = 1) uniform subpassInput painted;
layout(location = 1) out vec4 color;

void main() {
    color = subpassLoad(painted);
}
