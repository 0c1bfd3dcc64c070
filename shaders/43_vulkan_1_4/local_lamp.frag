#version 450
#extension GL_GOOGLE_include_directive : require
#include "25_render_passes/point_light.glsl"

// [begin shader]
layout(input_attachment_index = 1, set = 3, binding = 1) uniform subpassInput albedo;
layout(input_attachment_index = 2, set = 3, binding = 2) uniform subpassInput normal;
layout(input_attachment_index = 3, set = 3, binding = 3) uniform subpassInput depthCopy;

layout(location = 0) out vec4 light;

void main() {
    light = pointLight(subpassLoad(albedo).rgb, subpassLoad(normal).xyz, subpassLoad(depthCopy).r);
}
// [end shader]
