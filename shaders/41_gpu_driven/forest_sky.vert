#version 450

layout(push_constant) uniform Constants {
    mat4 clipToWorld;
    vec3 eye;
};

layout(location = 0) out vec3 fromEye;

const vec2 corners[3] = vec2[](vec2(-1.0, -1.0), vec2(-1.0, 3.0), vec2(3.0, -1.0));

void main() {
    // A fullscreen triangle on the far plane, where the reversed depth is 0.
    gl_Position = vec4(corners[gl_VertexIndex], 0.0, 1.0);
    vec4 far = clipToWorld * gl_Position;
    fromEye = far.xyz - far.w * eye;
}
