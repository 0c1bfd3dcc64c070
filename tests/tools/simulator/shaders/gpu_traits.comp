// Writes down what differs between GPUs.
#version 460
#extension GL_GOOGLE_include_directive : require
#extension GL_KHR_shader_subgroup_arithmetic : require
#include "cases.glsl"

layout(local_size_x = 64) in;
layout(constant_id = 0) const int chosen = 0;
layout(binding = 0) buffer Results { uint results[]; };

void main() {
    switch (chosen) {
    case 0: results[gl_LocalInvocationIndex] = subgroupAdd(1); break;
    case 1: if (gl_LocalInvocationIndex == 0) results[1 + atomicAdd(results[0], 1)] = gl_WorkGroupID.x * 1000 + gl_GlobalInvocationID.x; break;
    case 2: { mediump float narrow = x; mediump float more = narrow * narrow; highp float wide = more; results[gl_LocalInvocationIndex] = floatBitsToUint(wide); } break;
    case 3: results[gl_LocalInvocationIndex] = uint(textureLod(textures[n], vec2(0.5), 0).r > 2); break;
    case 4: results[gl_LocalInvocationIndex + n] = uint(texelFetch(textures[0], ivec2(4 * n, 0), 0).r > 2); break;
    case 5: for (uint i = 0; i < gl_LocalInvocationIndex; ++i) results[gl_LocalInvocationIndex + n] += 1; break;
    }
}
