#version 450

// [begin shader]
layout(set = 0, binding = 0) uniform sampler2D accumulation;
layout(set = 0, binding = 1) uniform sampler2D revealage;

layout(location = 0) out vec4 pixel;

void main() {
    // texelFetch takes whole texels, and does no filtering.
    vec4 sum = texelFetch(accumulation, ivec2(gl_FragCoord.xy), 0);
    float covered = 1.0 - texelFetch(revealage, ivec2(gl_FragCoord.xy), 0).r;
    vec3 average = sum.rgb / max(sum.a, 0.0001);
    pixel = vec4(covered * average, covered);
}
// [end shader]
