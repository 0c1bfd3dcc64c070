#version 450

layout(set = 0, binding = 1) uniform sampler2D colorTexture;

layout(location = 0) in vec3 normal;
layout(location = 1) in vec2 uv;

layout(location = 0) out vec4 outColor;

const vec3 toSun = normalize(vec3(1.0, 3.0, 2.0));
const float ambient = 0.15;

void main() {
    const float diffuse = max(dot(normalize(normal), toSun), 0.0);
    const float light = ambient + (1.0 - ambient) * diffuse;
    outColor = vec4(texture(colorTexture, uv).rgb * light, 1.0);
}
