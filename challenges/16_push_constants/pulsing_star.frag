#version 450

layout(push_constant) uniform Star {
    layout(offset = 16) float pulse;
    layout(offset = 32) vec3 color;
};

layout(location = 0) in float shade;

layout(location = 0) out vec4 pixel;

void main() {
    pixel = vec4(pulse * pulse * shade * color, 1.0);
}
