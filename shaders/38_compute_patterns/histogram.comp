#version 450
#extension GL_GOOGLE_include_directive : require

#include "38_compute_patterns/metering.glsl"

// There is one invocation for each bin.
layout(local_size_x = 16, local_size_y = 8) in;

layout(set = 0, binding = 0) uniform sampler2D scene;
layout(set = 0, binding = 1, std430) buffer Histogram { uint counts[binCount]; };

// [begin bin]
uint binOf(vec3 light) {
    float luminance = dot(light, vec3(0.2126, 0.7152, 0.0722));
    // max and clamp do not remove a NaN, and a compiler may assume that isnan is false. So we test the bits.
    if ((floatBitsToUint(luminance) & 0x7FFFFFFFu) > 0x7F800000u) {
        return 0;
    }
    // log2 is undefined for 0 and below.
    float stops = log2(max(luminance, exp2(lowestStop)));
    // We clamp before the conversion, which is undefined for a float that does not fit.
    return uint(clamp((stops - lowestStop) * binsPerStop, 0.0, float(binCount - 1)));
}
// [end bin]

// [begin shader]
shared uint groupCounts[binCount];

void main() {
    // [begin histogram]
    uint ownBin = gl_LocalInvocationIndex;
    groupCounts[ownBin] = 0;
    // Nobody may count until every bin is cleared.
    barrier();

    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    if (all(lessThan(pixel, textureSize(scene, 0)))) {
        atomicAdd(groupCounts[binOf(texelFetch(scene, pixel, 0).rgb)], 1);
    }
    // Nobody may read a bin until every pixel is counted.
    barrier();

    if (groupCounts[ownBin] > 0) {
        atomicAdd(counts[ownBin], groupCounts[ownBin]);
    }
    // [end histogram]
}
// [end shader]
