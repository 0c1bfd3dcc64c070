#version 450

// The sun and the normal are both in the object's own space.
layout(push_constant) uniform Constants {
    layout(offset = 64) vec3 sun;
    float ambient;
};

layout(set = 0, binding = 0) uniform sampler2D colorTexture;

layout(location = 0) in vec3 normal;
layout(location = 1) in vec2 uv;

layout(location = 0) out vec4 outColor;

void main() {
    const float diffuse = max(dot(normalize(normal), sun), 0.0);
    outColor = vec4(texture(colorTexture, uv).rgb * (ambient + (1.0 - ambient) * diffuse), 1.0);
}
