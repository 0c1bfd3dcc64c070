#version 450

layout(push_constant) uniform Star {
    vec2 center;
    float radius;
    float angle;
    float pulse;
};

layout(location = 0) in vec2 position;
layout(location = 1) in float cornerShade;

layout(location = 0) out float shade;

void main() {
    mat2 turn = mat2(cos(angle), sin(angle), -sin(angle), cos(angle));
    gl_Position = vec4(center + pulse * radius * (turn * position), 0.0, 1.0);
    shade = cornerShade;
}
