#version 450
#extension GL_GOOGLE_include_directive : require

#include "28_events/islands.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

layout(set = 0, binding = 2, r32f) uniform writeonly image2D clouds;

// How much of the sky the clouds cover, from 0 to 1.
void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    ivec2 size = imageSize(clouds);
    if (pixel.x >= size.x || pixel.y >= size.y) {
        return;
    }
    float thickness = roughNoise(2.5 * placeOf(pixel, size) + vec2(drift.clouds, 24.0));
    imageStore(clouds, pixel, vec4(smoothstep(0.15, 0.6, thickness)));
}
