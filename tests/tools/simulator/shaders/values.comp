#version 460
#extension GL_GOOGLE_include_directive : require
#extension GL_KHR_shader_subgroup_arithmetic : require
#extension GL_KHR_shader_subgroup_shuffle : require
#include "cases.glsl"

layout(local_size_x = 4) in;
layout(constant_id = 0) const int chosen = 0;
layout(binding = 0) buffer Results { float results[]; };

struct Pair {
    float first;
    vec2 second;
};

float never;

float sometimes(bool writes) { float unwritten; if (writes) unwritten = 1; return writes ? unwritten : 2; }
void fill(out float given, bool writes) { if (!writes) return; given = 1; }

void main() {
    const uint lane = gl_LocalInvocationIndex;
    // With an x of 0, this is a NaN that no division has made.
    const float nan = uintBitsToFloat(x == 0 ? 0x7FC00000 : 0);
    float r = 0;
    switch (chosen) {
    case __LINE__: r = sqrt(x); break; // 0, -1: undefined-value sqrt of a negative
    case __LINE__: r = inversesqrt(x); break; // 1, 0: undefined-value inversesqrt
    case __LINE__: r = pow(x, 2); break; // 0, -1: undefined-value pow of a negative
    case __LINE__: r = pow(0, x); break; // 1, 0: undefined-value pow of 0
    case __LINE__: r = log(x); break; // 1, 0: undefined-value logarithm
    case __LINE__: r = log2(x); break; // 1, -1: undefined-value logarithm
    case __LINE__: r = acos(x); break; // 1, 1.0001: undefined-value acos
    case __LINE__: r = asin(x); break; // -1, -2: undefined-value asin
    case __LINE__: r = acosh(x); break; // 1, 0.5: undefined-value acosh
    case __LINE__: r = atanh(x); break; // 0.5, 1: undefined-value atanh
    case __LINE__: r = atan(x, 0); break; // 1, 0: undefined-value atan(0, 0)
    case __LINE__: r = 1 / x; break; // 1, 0: undefined-value division by zero
    case __LINE__: r = mod(1, x); break; // 1, 0: undefined-value mod
    case __LINE__: r = normalize(vec3(x, 0, 0)).y; break; // 1, 0: undefined-value normalize
    case __LINE__: r = inverse(mat2(x))[0][1]; break; // 1, 0: undefined-value singular
    case __LINE__: r = smoothstep(x, 1, 0.5); break; // 0, 1: undefined-value smoothstep
    case __LINE__: r = clamp(0.5, x, 1); break; // 1, 2: undefined-value lower bound
    case __LINE__: r = clamp(0, n, 1); break; // 1, 2: undefined-value lower bound
    case __LINE__: r = clamp(0u, uint(n), 1u); break; // 1, -1: undefined-value lower bound
    case __LINE__: r = max(nan, 0); break; // 1, 0: undefined-value max of a NaN
    case __LINE__: r = min(1, nan); break; // 1, 0: undefined-value min of a NaN
    case __LINE__: r = clamp(nan, 0, 1); break; // 1, 0: undefined-value clamp of a NaN
    case __LINE__: r = ldexp(1.0, n); break; // 100, 200: undefined-value ldexp
    case __LINE__: r = 1 << n; break; // 31, 32: undefined-value shift
    case __LINE__: r = 8u >> n; break; // 0, -1: undefined-value shift
    case __LINE__: r = n % 3; break; // 4, -4: undefined-value negative operand
    case __LINE__: r = uint(x); break; // -0.5, -1: undefined-value unsigned
    case __LINE__: r = int(x * 1e9); break; // -2, 3: undefined-value does not fit
    case __LINE__: r = bitfieldExtract(255, n, 8); break; // 24, 25: undefined-value bit field
    case __LINE__: r = subgroupShuffle(x, n); break; // 3, 4: undefined-value inactive
    case __LINE__: r = subgroupShuffleXor(x, n); break; // 1, 32: undefined-value inactive
    case __LINE__: r = n > 0 ? neverPushed : x; break; // 0, 1: undefined-value `neverPushed`

    // Variables.
    case __LINE__: { float a; if (n > 0) a = 1; r = a; } break; // 1, 0: undefined-value `a`
    case __LINE__: { if (n > 0) never = 1; r = never; } break; // 1, 0: undefined-value `never`
    case __LINE__: { float sum; if (n > 0) sum = 0; for (int i = 0; i < 3; ++i) sum += i; r = sum; } break; // 1, 0: undefined-value `sum`
    case __LINE__: { float a[4]; for (int i = 0; i < n; ++i) a[i] = i; r = a[3]; } break; // 4, 3: undefined-value `a`
    case __LINE__: { vec3 v; v.xy = vec2(x); r = v[n]; } break; // 1, 2: undefined-value `v`
    case __LINE__: { Pair p; p.second.y = 1; Pair q = p; r = q.second[n]; } break; // 1, 0: undefined-value `p`
    case __LINE__: { float a; fill(a, n > 0); r = a; } break; // 1, 0: undefined-value nothing has written
    case __LINE__: r = sometimes(n > 0); break; // 1, 0: none

    // How far an undefined value goes.
    case __LINE__: r = max(sqrt(x), 0); break; // 1, -1: undefined-value sqrt
    case __LINE__: r = mix(1, sqrt(x), 0.0 * n); break; // 1, -1: undefined-value sqrt
    case __LINE__: if (sqrt(x) > 5) r = 1; break; // 1, -1: undefined-value sqrt
    case __LINE__: if (sqrt(x) > 5) results[4] = 1; break; // 1, -1: undefined-value a branch
    case __LINE__: for (int i = 0; i < min(sqrt(x), 3); ++i) r += 1; break; // 1, -1: undefined-value sqrt
    case __LINE__: { float a[2] = {1, 2}; r = a[sqrt(x) > 5 ? 1 : 0]; } break; // 1, -1: undefined-value sqrt
    case __LINE__: r = (mat2(1, sqrt(x), 0, 1) * vec2(1)).y; break; // 1, -1: undefined-value sqrt
    case __LINE__: r = transpose(mat2(1, sqrt(x), 0, 1))[1][0]; break; // 1, -1: undefined-value sqrt
    case __LINE__: { float all = subgroupAdd(sqrt(lane == 1 ? x : 1)); r = lane == 0 ? all : 0; } break; // 1, -1: undefined-value sqrt

    // One that is thrown away is legal.
    case __LINE__: { float root = sqrt(x); r = x >= 0 ? root : 0; } break; // 1, -1: none
    case __LINE__: { r = sqrt(x); if (x < 0) r = 0; } break; // 1, -1: none
    case __LINE__: r = mix(sqrt(x), 0, x < 0); break; // 1, -1: none
    case __LINE__: r = sqrt(vec4(x, 1, 2, 3)).wzyx.x; break; // 1, -1: none
    case __LINE__: r = (mat2(1, sqrt(x), 0, 1) * vec2(1)).x; break; // 1, -1: none
    case __LINE__: { float root = sqrt(x); if (root > 0 && x > 0) r = root; } break; // 1, -1: none
    case __LINE__: { float root = sqrt(x); r = root < 0 || x < 0 ? 1 : root; } break; // 1, -1: none
    case __LINE__: { float root = sqrt(x); if (root > 0 && x > -5) r = 1; } break; // 1, -1: undefined-value sqrt
    case __LINE__: { float root = sqrt(x); if (root > 0 || x < -5) r = 1; } break; // 1, -1: undefined-value sqrt
    case __LINE__: { float root = sqrt(x); if (!(root > 9) && sometimes(x > 0) < 2) r = root; } break; // 1, -1: none
    case __LINE__: { float a = 0; if (sqrt(x) > 0) a = 1; r = x > 0 ? a : 0; } break; // 1, -1: none
    case __LINE__: r = (1 << n) & (n < 32 ? -1 : 0); break; // 1, 40: none
    case __LINE__: r = subgroupShuffle(sqrt(lane == 1 ? x : 1), 0); break; // 1, -1: none
    }
    results[lane] = r;
}
