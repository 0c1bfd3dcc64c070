#version 450

// [begin interface]
layout(location = 0) in vec3 inMap;
layout(location = 1) flat in vec3 blockColor;
layout(location = 2) flat in float facing;
layout(location = 3) flat in float width;

layout(set = 1, binding = 0) uniform sampler2D map;

layout(location = 0) out vec4 color;
// [end interface]

// [begin filter]
float lets(ivec2 texel) {
    const bool outside = any(lessThan(texel, ivec2(0))) || any(greaterThanEqual(texel, textureSize(map, 0)));
    return outside || inMap.z <= texelFetch(map, texel, 0).r ? 1 : 0;
}

float sunShare() {
    const vec2 center = (inMap.xy + 1) / 2 * textureSize(map, 0);
    if (width == 0) {
        return lets(ivec2(floor(center)));
    }
    const vec2 low = center - width / 2;
    const vec2 high = center + width / 2;
    float sum = 0;
    for (int down = 0; down <= width; ++down) {
        for (int across = 0; across <= width; ++across) {
            const vec2 corner = floor(low) + vec2(across, down);
            const vec2 overlap = min(corner + 1, high) - max(corner, low);
            sum += overlap.x * overlap.y * lets(ivec2(corner));
        }
    }
    return sum / (width * width);
}
// [end filter]

void main() {
    // [begin paint]
    color = vec4(blockColor * (0.2 + 0.8 * facing * sunShare()), 1);
    // [end paint]
}
