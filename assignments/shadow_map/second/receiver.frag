#version 450
#extension GL_EXT_samplerless_texture_functions : require

layout(push_constant) uniform Constants {
    mat4 worldToClip;
    vec3 right;
    float reach;
    vec3 up;
    float depth;
    vec3 toward;
    uint softness;
};

layout(set = 0, binding = 0) uniform texture2D map;

layout(location = 0) in vec3 inWorld;
layout(location = 1) flat in vec3 normal;
layout(location = 2) flat in vec3 color;
layout(location = 0) out vec4 result;

float letsThrough(ivec2 texel, float height) {
    if (any(lessThan(texel, ivec2(0))) || any(greaterThanEqual(texel, textureSize(map, 0)))) {
        return 1;
    }
    return step((2 * texelFetch(map, texel, 0).r - 1) * depth, height);
}

float share(vec2 place, float height) {
    if (softness == 0) {
        return letsThrough(ivec2(floor(place)), height);
    }
    vec2 low = place - 0.5 * softness;
    vec2 high = low + softness;
    float area = 0;
    for (uint row = 0; row <= softness; ++row) {
        for (uint column = 0; column <= softness; ++column) {
            vec2 corner = floor(low) + vec2(column, row);
            vec2 overlap = min(high, corner + 1) - max(low, corner);
            area += overlap.x * overlap.y * letsThrough(ivec2(corner), height);
        }
    }
    return area / (softness * softness);
}

void main() {
    float texel = 2 * reach / textureSize(map, 0).x;
    vec3 q = inWorld + (softness + 1) * texel * normal;
    vec2 place = (vec2(dot(q, right), dot(q, up)) + reach) / texel;
    result = vec4(color * (0.2 + 0.8 * share(place, dot(q, toward)) * max(0, dot(normal, toward))), 1);
}
