#version 450

layout(push_constant) uniform Screen {
    vec2 size;
};

layout(location = 0) in vec2 position;
layout(location = 1) in vec2 cornerUv;
layout(location = 2) in vec4 cornerColor;

layout(location = 0) out vec2 uv;
layout(location = 1) out vec4 color;

void main() {
    gl_Position = vec4(2.0 * position / size - 1.0, 0.0, 1.0);
    uv = cornerUv;
    // Dear ImGui's colors are sRGB, and our frame expects linear colors.
    vec3 stored = cornerColor.rgb;
    color = vec4(mix(pow((stored + 0.055) / 1.055, vec3(2.4)), stored / 12.92, lessThan(stored, vec3(0.04045))),
                 cornerColor.a);
}
