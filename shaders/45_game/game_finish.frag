#version 450
#extension GL_GOOGLE_include_directive : require
#include "45_game/game.glsl"

layout(set = 2, binding = 0) uniform sampler2D hdr;
layout(set = 2, binding = 1) uniform sampler2D glow;

layout(location = 0) out vec4 pixel;

void main() {
    vec3 light = texelFetch(hdr, ivec2(gl_FragCoord.xy), 0).rgb;
    light += 0.45 * texture(glow, gl_FragCoord.xy / vec2(4 * textureSize(glow, 0))).rgb;

    // A vignette: the corners are darker, and show the alarm.
    vec2 fromMiddle = 2.0 * gl_FragCoord.xy / scene.pixels - 1.0;
    float edge = 0.5 * dot(fromMiddle, fromMiddle);
    light = light * (1.0 - 0.5 * edge) + scene.alarm * edge * edge;

    // Chapter 37's tone mapping.
    pixel = vec4(light * inversesqrt(1.0 + light * light), 1.0);
}
