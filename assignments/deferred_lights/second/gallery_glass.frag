#version 450
#extension GL_GOOGLE_include_directive : require
#include "17_uniform_buffers/surface.glsl"

layout(push_constant) uniform Constants {
    layout(offset = 64) float gloss;
    float power;
    float ambient;
    uint count;
};
layout(set = 2, binding = 0) uniform Lamps {
    vec4 rows[512];
};

layout(location = 0) out vec4 result;

void main() {
    vec3 n = normalize(worldNormal);
    vec3 v = normalize(view.eye - worldPosition);
    vec3 sum = vec3(0);
    for (uint row = 0; row < 2 * count; row += 2) {
        vec3 l = normalize(rows[row].xyz - worldPosition);
        float nearness = clamp(1 - distance(rows[row].xyz, worldPosition) / rows[row].w, 0, 1);
        sum += rows[row + 1].rgb * nearness * nearness * max(0, dot(n, l)) * pow(max(0, dot(n, normalize(l + v))), power);
    }
    sum *= gloss * power / 8;
    result = vec4(object.color.a * object.color.rgb + sum / (1 + sum), object.color.a);
}
