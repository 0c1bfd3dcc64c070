#version 450

layout(push_constant) uniform Constants {
    mat4 worldToClip;
    vec3 right;
    float reach;
    vec3 up;
    float depth;
    vec3 toward;
    uint softness;
};

layout(location = 0) in vec3 position;
layout(location = 1) in mat4 cubeToWorld;

void main() {
    vec3 p = (cubeToWorld * vec4(position, 1)).xyz;
    gl_Position = vec4(dot(p, right) / reach, dot(p, up) / reach, 0.5 + 0.5 * dot(p, toward) / depth, 1);
}
