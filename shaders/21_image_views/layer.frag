#version 450
#extension GL_GOOGLE_include_directive : require
#include "17_uniform_buffers/surface.glsl"

// [begin shader]
layout(set = 2, binding = 0) uniform sampler2DArray faces;

layout(push_constant) uniform Face {
    float layer;
};

layout(location = 0) out vec4 pixel;

void main() {
    // The third coordinate counts layers. It is rounded, and never filtered.
    pixel = texture(faces, vec3(uv, layer));
}
// [end shader]
