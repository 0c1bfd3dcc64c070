#version 450
#extension GL_GOOGLE_include_directive : require
#include "17_uniform_buffers/view.glsl"

// [begin interface]
layout(location = 0) flat in vec3 lampPosition;
layout(location = 1) flat in float lampReach;
layout(location = 2) flat in vec3 lampColor;

layout(set = 2, binding = 0) uniform Lighting {
    mat4 clipToWorld;
    vec2 frameSize;
};
layout(input_attachment_index = 0, set = 3, binding = 0) uniform subpassInput normal;
layout(input_attachment_index = 1, set = 3, binding = 1) uniform subpassInput depth;

layout(location = 0) out vec4 diffuse;
layout(location = 1) out vec4 highlight;
// [end interface]

void main() {
    // [begin shine]
    diffuse = highlight = vec4(0);
    const float z = subpassLoad(depth).r;
    if (z == 1) {
        return; // The background, where the normal may be anything.
    }
    const vec4 unprojected = clipToWorld * vec4(2 * gl_FragCoord.xy / frameSize - 1, z, 1);
    const vec3 point = unprojected.xyz / unprojected.w;
    const vec3 outward = normalize(subpassLoad(normal).xyz);
    const float shininess = subpassLoad(normal).w;

    const vec3 toLamp = normalize(lampPosition - point);
    const vec3 halfway = normalize(toLamp + normalize(view.eye - point));
    const float nearness = max(1 - distance(lampPosition, point) / lampReach, 0);
    diffuse.rgb = lampColor * nearness * nearness * max(dot(outward, toLamp), 0);
    highlight.rgb = diffuse.rgb * shininess / 8 * pow(max(dot(outward, halfway), 0), shininess);
    // [end shine]
}
