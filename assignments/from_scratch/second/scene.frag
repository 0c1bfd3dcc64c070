#version 450

layout(set = 0, binding = 0) uniform sampler2D picture;

layout(location = 0) in vec3 worldNormal;
layout(location = 1) in vec2 uv;
layout(location = 2) flat in vec4 sunAndAmbient;

layout(location = 0) out vec4 color;

void main() {
    const float sunlight = clamp(dot(normalize(worldNormal), sunAndAmbient.xyz), 0.0, 1.0);
    color = vec4(textureLod(picture, uv, 0.0).rgb * mix(sunlight, 1.0, sunAndAmbient.w), 1.0);
}
