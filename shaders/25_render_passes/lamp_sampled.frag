#version 450
#extension GL_GOOGLE_include_directive : require
#include "25_render_passes/point_light.glsl"

layout(set = 3, binding = 0) uniform sampler2D albedo;
layout(set = 3, binding = 1) uniform sampler2D normal;
layout(set = 3, binding = 2) uniform sampler2D depth;

layout(location = 0) out vec4 light;

void main() {
    ivec2 here = ivec2(gl_FragCoord.xy);
    light = pointLight(texelFetch(albedo, here, 0).rgb, texelFetch(normal, here, 0).xyz, texelFetch(depth, here, 0).r);
}
