#version 450
#extension GL_GOOGLE_include_directive : require
#include "17_uniform_buffers/surface.glsl"

layout(set = 2, binding = 0) uniform samplerCube sky;

layout(location = 0) out vec4 pixel;

// [begin shader]
void main() {
    vec3 bounced = reflect(worldPosition - view.eye, normalize(worldNormal));
    pixel = object.color * texture(sky, bounced);
}
// [end shader]
