#version 460
#extension GL_GOOGLE_include_directive : require
#include "cases.glsl"

layout(constant_id = 1) const int chosen = 0;
layout(location = 0) in vec2 smoothly;
layout(location = 1) flat in ivec2 flatly;
// There are two instances.
layout(location = 2) flat in int instance;
// The attachment has red and green.
layout(location = 0) out vec4 color;

void main() {
    const vec2 middle = vec2(0.5);
    color.r = smoothly.x + flatly.x;
    switch (chosen) {
    case __LINE__: color.g = pow(x, 2); return; // 1, -1: undefined-value `color`
    case __LINE__: if (n > 0) color.g = 1; return; // 1, 0: undefined-value nothing has written
    case __LINE__: color.ba = vec2(sqrt(x)); break; // 1, -1: none
    case __LINE__: if (sqrt(x) > 5) discard; break; // 1, -1: undefined-value a branch
    case __LINE__: color.g = sqrt(x); if (x < 0) discard; return; // 1, -1: none
    case __LINE__: color.r = 1 / n; if (n == 0) discard; break; // 1, 0: division by zero
    case __LINE__: gl_FragDepth = sqrt(x); break; // 1, -1: undefined-value `gl_FragDepth`
    case __LINE__: color.r = texture(textures[instance % n], middle).r; break; // 1, 2: nonuniform `textures`
    case __LINE__: color.r = texture(textures[nonuniformEXT(instance % n)], middle).r; break; // 1, 2: none
    case __LINE__: color.r = texture(textures[n], middle).r; break; // 0, 1: none
    case __LINE__: for (int i = 0; i < n; ++i) color.r += texture(textures[i], middle).r; break; // 1, 2: none
    }
    color.g = 0;
}
