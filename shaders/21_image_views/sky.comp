#version 450
#extension GL_GOOGLE_include_directive : require
#include "21_image_views/evening.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

layout(set = 0, binding = 0, rgba8) uniform writeonly image2DArray faces;

layout(push_constant) uniform Painting {
    uint level;
};

// [begin direction]
// The direction of a point on a face. `p` runs from -1, -1 at the face's top left to 1, 1.
vec3 directionOf(uint face, vec2 p) {
    switch (face) {
    case 0: return vec3(1.0, -p.y, -p.x);
    case 1: return vec3(-1.0, -p.y, p.x);
    case 2: return vec3(p.x, 1.0, p.y);
    case 3: return vec3(p.x, -1.0, -p.y);
    case 4: return vec3(p.x, -p.y, 1.0);
    default: return vec3(-p.x, -p.y, -1.0);
    }
}
// [end direction]

vec3 encodeSrgb(vec3 light) {
    return mix(1.055 * pow(light, vec3(1.0 / 2.4)) - 0.055, 12.92 * light, lessThan(light, vec3(0.0031308)));
}

// [begin main]
void main() {
    uvec3 texel = gl_GlobalInvocationID;
    int side = imageSize(faces).x;
    if (texel.x >= side || texel.y >= side) {
        return;
    }
    // A texel of a smaller level covers more of the sky, so it takes the average of more points.
    uint points = level + 1;
    vec3 sum = vec3(0.0);
    for (uint point = 0; point < points * points; ++point) {
        vec2 within = (vec2(point % points, point / points) + 0.5) / points;
        sum += evening(normalize(directionOf(texel.z, 2.0 * (texel.xy + within) / side - 1.0)));
    }
    // A UNORM view stores values unchanged, so the shader has to encode them as sRGB.
    imageStore(faces, ivec3(texel), vec4(encodeSrgb(sum / (points * points)), 1.0));
}
// [end main]
