#version 450
#extension GL_GOOGLE_include_directive : require
#include "17_uniform_buffers/view.glsl"

layout(location = 0) in vec2 clip;

layout(push_constant) uniform Constants {
    mat4 clipToWorld;
    layout(offset = 76) uint count;
};
// Two for each lamp: its position and reach, and its color.
layout(set = 2, binding = 0) uniform Lamps {
    vec4 rows[512];
};
layout(input_attachment_index = 0, set = 3, binding = 0) uniform subpassInput depth;
layout(input_attachment_index = 1, set = 3, binding = 1) uniform subpassInput shape;

layout(location = 0) out vec4 highlight;
layout(location = 1) out vec4 diffuse;

void main() {
    highlight = diffuse = vec4(0);
    float z = subpassLoad(depth).x;
    vec4 unprojected = clipToWorld * vec4(clip, z, 1);
    vec3 p = unprojected.xyz / unprojected.w;
    vec3 n = normalize(subpassLoad(shape).xyz);
    float power = subpassLoad(shape).w;
    for (uint row = 0; z < 1 && row < 2 * count; row += 2) {
        vec3 l = normalize(rows[row].xyz - p);
        float nearness = 1 - distance(rows[row].xyz, p) / rows[row].w;
        if (nearness > 0 && dot(n, l) > 0) {
            vec3 arriving = rows[row + 1].rgb * nearness * nearness * dot(n, l);
            diffuse.rgb += arriving;
            highlight.rgb += arriving * power / 8 * pow(max(0, dot(n, normalize(l + normalize(view.eye - p)))), power);
        }
    }
}
