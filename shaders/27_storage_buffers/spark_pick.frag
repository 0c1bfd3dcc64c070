#version 450
#extension GL_GOOGLE_include_directive : require
#include "27_storage_buffers/spark_glow.glsl"
#include "27_storage_buffers/spark_view.glsl"

// [begin shader]
// Texel 0 is a count, and the numbers of that many sparks follow it.
layout(set = 2, binding = 0, r32ui) uniform uimageBuffer found;

void main() {
    float share = glow();
    pixel = vec4(share * light, 0.0);

    // [begin note]
    if (share > 0.0 && uvec2(gl_FragCoord.xy) == pickedPixel) {
        int place = 1 + int(imageAtomicAdd(found, 0, 1u));
        if (place < imageSize(found)) {
            imageStore(found, place, uvec4(number));
        }
    }
    // [end note]
}
// [end shader]
