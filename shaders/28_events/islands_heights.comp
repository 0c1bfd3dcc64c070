#version 450
#extension GL_GOOGLE_include_directive : require

#include "28_events/islands.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

layout(set = 0, binding = 1, r32f) uniform writeonly image2D heights;

// The height of the ground. The sea is at 0.
void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    ivec2 size = imageSize(heights);
    if (pixel.x >= size.x || pixel.y >= size.y) {
        return;
    }
    float height = roughNoise(3.5 * placeOf(pixel, size) + vec2(drift.land, 6.0)) - 0.06;
    imageStore(heights, pixel, vec4(height));
}
