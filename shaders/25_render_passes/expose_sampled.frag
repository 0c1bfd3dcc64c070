#version 450
#extension GL_GOOGLE_include_directive : require
#include "25_render_passes/expose.glsl"

layout(set = 3, binding = 3) uniform sampler2D light;

layout(location = 0) out vec4 pixel;

void main() {
    pixel = expose(texelFetch(light, ivec2(gl_FragCoord.xy), 0).rgb);
}
