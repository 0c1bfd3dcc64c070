#version 450

layout(push_constant) uniform Constants {
    mat4 worldToClip;
    vec3 eye;
    float detailDistance;
    vec3 sun;
    float ambient;
    uvec2 points;
    float spacing;
    float snowLine;
};

layout(set = 0, binding = 1) uniform texture2D map;
layout(set = 0, binding = 2) uniform sampler trilinear;

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 uv;
layout(location = 0) out vec4 result;

void main() {
    float level = log2(max(distance(eye, position) / detailDistance, 1));
    vec4 texel = textureLod(sampler2D(map, trilinear), uv, level);
    vec3 ground = mix(texel.rgb, vec3(0.6, 0.4, 0.2), texel.a);
    vec3 surface = mix(ground, vec3(1), clamp(position.y - snowLine, 0, 1));
    result = vec4(surface * mix(max(0, dot(normalize(normal), sun)), 1, ambient), 1);
}
