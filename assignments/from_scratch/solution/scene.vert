#version 450

layout(push_constant) uniform Constants {
    mat4 modelViewProjection;
};

layout(location = 0) in vec3 inPosition;
layout(location = 1) in vec3 inNormal;
layout(location = 2) in vec2 inUv;

layout(location = 0) out vec3 normal;
layout(location = 1) out vec2 uv;

void main() {
    gl_Position = modelViewProjection * vec4(inPosition, 1.0);
    normal = inNormal;
    uv = inUv;
}
