#version 450
#extension GL_GOOGLE_include_directive : require
#extension GL_EXT_nonuniform_qualifier : require
#include "41_gpu_driven/forest_light.glsl"

layout(location = 0) in vec3 normal;
layout(location = 1) in vec2 uv;
layout(location = 2) in vec3 fromEye;
layout(location = 3) flat in uint textureIndex;
// A color to show in place of the texture's, and in alpha how much of it.
layout(location = 4) flat in vec4 tint;

layout(location = 0) out vec4 pixel;

// [begin table]
layout(set = 1, binding = 0) uniform texture2D table[];
layout(set = 1, binding = 1) uniform sampler tableSampler;

vec3 baseColor() {
    // The instances of one draw have different textures.
    return texture(nonuniformEXT(sampler2D(table[nonuniformEXT(textureIndex)], tableSampler)), uv).rgb;
}
// [end table]

void main() {
    vec3 n = normal / max(length(normal), 1e-6);
    vec3 ambient = mix(vec3(0.14, 0.15, 0.12), vec3(0.36, 0.46, 0.62), 0.5 + 0.5 * n.y);
    vec3 lit = mix(baseColor(), tint.rgb, tint.a) * (ambient + sunColor * max(dot(n, towardSun), 0.0));

    // The haze lies near the ground, so a steep view passes through less of it.
    vec3 direction = normalize(fromEye);
    float haze = 1.0 - exp(-length(fromEye) / (950.0 * (1.0 + 8.0 * direction.y * direction.y)));
    pixel = vec4(mix(lit, skyColor(direction), haze), 1.0);
}
