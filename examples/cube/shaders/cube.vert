#version 450

layout(set = 0, binding = 0) uniform Uniforms {
    mat4 model;
    mat4 viewProjection;
};

layout(location = 0) in vec3 inPosition;
layout(location = 1) in vec3 inNormal;
layout(location = 2) in vec2 inUv;

layout(location = 0) out vec3 normal;
layout(location = 1) out vec2 uv;

void main() {
    gl_Position = viewProjection * model * vec4(inPosition, 1.0);
    // The model matrix only rotates, so it is right for normals too.
    normal = mat3(model) * inNormal;
    uv = inUv;
}
