#version 450

layout(input_attachment_index = 0, set = 2, binding = 0) uniform subpassInput resolved;

layout(location = 0) out vec4 pixel;

void main() {
    float brightness = int(gl_FragCoord.y) % 3 == 2 ? 0.4 : 1.0;
    pixel = vec4(brightness * subpassLoad(resolved).rgb, 1.0);
}
