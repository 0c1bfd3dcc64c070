#version 450

layout(set = 0, binding = 0) uniform sampler2D scene;
layout(set = 0, binding = 1, std430) readonly buffer Level { float level; };

layout(location = 0) out vec4 pixel;

void main() {
    // Light at the kept level comes out as middle gray, which is 0.18.
    vec3 light = 0.18 * exp2(-level) * texelFetch(scene, ivec2(gl_FragCoord.xy), 0).rgb;
    pixel = vec4(light * inversesqrt(1.0 + light * light), 1.0);
}
