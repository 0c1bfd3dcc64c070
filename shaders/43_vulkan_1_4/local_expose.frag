#version 450
#extension GL_GOOGLE_include_directive : require
#include "25_render_passes/expose.glsl"

// [begin shader]
layout(input_attachment_index = 0, set = 3, binding = 0) uniform subpassInput light;

layout(location = 4) out vec4 pixel;

void main() {
    pixel = expose(subpassLoad(light).rgb);
}
// [end shader]
