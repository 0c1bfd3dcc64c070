#version 450
#extension GL_GOOGLE_include_directive : require
#include "25_render_passes/expose.glsl"

layout(input_attachment_index = 0, set = 3, binding = 3) uniform subpassInput light;

layout(location = 0) out vec4 pixel;

void main() {
    pixel = expose(subpassLoad(light).rgb);
}
