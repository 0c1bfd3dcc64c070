#version 450

layout(push_constant) uniform Constants {
    mat4 worldToClip;
};

layout(location = 0) in vec3 position;
layout(location = 1) in mat4 cubeToWorld;
layout(location = 5) in vec3 cubeNormal;
layout(location = 6) in vec3 blockColor;

layout(location = 0) out vec3 inWorld;
layout(location = 1) flat out vec3 normal;
layout(location = 2) flat out vec3 color;

void main() {
    inWorld = (cubeToWorld * vec4(position, 1)).xyz;
    // A cube's normals lie along the axes of its scale, which therefore changes only their length.
    normal = normalize(mat3(cubeToWorld) * cubeNormal);
    color = blockColor;
    gl_Position = worldToClip * vec4(inWorld, 1);
}
