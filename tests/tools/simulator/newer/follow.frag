#version 450
#extension GL_EXT_buffer_reference : require

layout(buffer_reference) readonly buffer Words { uint words[]; };
layout(push_constant) uniform Push { uint index; };
layout(binding = 0) readonly buffer Address { Words elsewhere; };
layout(location = 0) out vec4 color;

void main() {
    color = unpackUnorm4x8(elsewhere.words[index]);
}
