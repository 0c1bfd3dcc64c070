#version 450

layout(push_constant) uniform Push { uint index; };
layout(binding = 0) readonly buffer Words { uint words[]; };
layout(location = 0) out vec4 color;

void main() {
    color = unpackUnorm4x8(words[index]);
}
