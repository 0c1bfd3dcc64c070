#version 460
#extension GL_GOOGLE_include_directive : require
#extension GL_KHR_shader_subgroup_basic : require
#include "cases.glsl"

layout(local_size_x = 64) in;
layout(constant_id = 0) const int chosen = 0;
// It has 64 floats.
layout(binding = 0) buffer Results { float results[]; };

struct Light {
    float powers[3];
};

shared float tile[64];
shared uint counter;

void main() {
    const int lane = int(gl_LocalInvocationIndex);
    const vec2 middle = vec2(0.5);
    float r = 0;
    switch (chosen) {
    case __LINE__: { float a = results[n]; r = n < 64 ? a : 0; } break; // 63, 64: out-of-bounds index 64 is outside `results`, of length 64
    case __LINE__: results[lane + n] = 1; break; // 0, 1: out-of-bounds `results`
    case __LINE__: { float a[2] = {1, 2}; r = a[n]; } break; // 0, -1: out-of-bounds index -1 is outside `a`, of length 2
    case __LINE__: { Light lights[2]; lights[0].powers[n] = 1; } break; // 2, 3: out-of-bounds `lights.powers`
    case __LINE__: r = vec3(x, 2, 3)[n]; break; // 2, 3: out-of-bounds of length 3
    case __LINE__: tile[lane + n] = 1; break; // 0, 1: out-of-bounds `tile`
    case __LINE__: r = textureLod(textures[n], middle, 0).r; break; // 1, 3: out-of-bounds `textures`
    case __LINE__: r = texelFetch(textures[0], ivec2(0, n), 0).r; break; // 3, 4: out-of-bounds the rows of an image
    case __LINE__: r = texelFetch(textures[0], ivec2(0), n).r; break; // 1, 2: out-of-bounds mip levels
    case __LINE__: r = texelFetch(textures[0], ivec2(n >> lane % 2, 0), int(lane % 2)).r; break; // 3, 4: out-of-bounds the columns of an image
    case __LINE__: r = texelFetch(textures[0], ivec2(n, 0), 1).r; break; // 1, 2: out-of-bounds the columns of an image

    case __LINE__: r = 1 / n; break; // 1, 0: division by zero
    case __LINE__: r = (uvec2(1) % uvec2(1, n)).x; break; // 1, 0: division by zero
    case __LINE__: r = (-2147483647 - 1) / n; break; // 1, -1: division overflows

    case __LINE__: r = textureLod(textures[lane % n], middle, 0).r; break; // 1, 2: nonuniform `textures`
    case __LINE__: r = textureLod(textures[nonuniformEXT(lane % n)], middle, 0).r; break; // 1, 2: none

    case __LINE__: tile[lane] = x; if (n > 0) barrier(); r = tile[0]; break; // 1, 0: race reads `tile`
    case __LINE__: tile[lane] = x; barrier(); r = tile[0]; if (n > 0) barrier(); tile[lane] = 2; break; // 1, 0: race `tile`
    case __LINE__: tile[lane / n] = lane; break; // 1, 2: race writes `tile`
    case __LINE__: tile[lane] = x; if (n > 0) barrier(); else memoryBarrierShared(); r = tile[lane ^ 1]; break; // 1, 0: race `tile`
    case __LINE__: if (lane == 0) counter = 0; if (n > 0) barrier(); atomicAdd(counter, 1); break; // 1, 0: race `counter`
    case __LINE__: if (lane == 0) counter = 0; barrier(); atomicAdd(counter, 1); if (n > 0) barrier(); r = counter; break; // 1, 0: race `counter`
    case __LINE__: tile[lane] = x; tile[lane] += 1; r = tile[lane]; break; // 1, 0: none
    case __LINE__: tile[lane] = x; subgroupBarrier(); r = tile[lane ^ 1]; break; // 1, 0: none
    case __LINE__: if (lane < n) tile[lane] = x; barrier(); r = tile[63 - lane]; break; // 64, 63: undefined-value `tile`
    case __LINE__: if (lane < n) counter = 0; barrier(); r = atomicAdd(counter, 1); break; // 1, 0: undefined-value `counter`
    }
    barrier();
    results[lane] = r;
}
