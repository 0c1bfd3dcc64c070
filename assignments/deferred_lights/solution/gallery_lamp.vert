#version 450
#extension GL_GOOGLE_include_directive : require
#include "17_uniform_buffers/view.glsl"

// [begin interface]
layout(location = 0) in vec3 corner;

struct Lamp {
    vec3 position;
    float reach;
    vec3 color;
};
layout(set = 2, binding = 0) uniform Lighting {
    layout(offset = 80) Lamp lamps[256];
};

layout(location = 0) flat out vec3 lampPosition;
layout(location = 1) flat out float lampReach;
layout(location = 2) flat out vec3 lampColor;
// [end interface]

void main() {
    // [begin cover]
    lampPosition = lamps[gl_InstanceIndex].position;
    lampReach = lamps[gl_InstanceIndex].reach;
    lampColor = lamps[gl_InstanceIndex].color;
    gl_Position = view.worldToClip * vec4(lampPosition + 2 * lampReach * corner, 1);
    // [end cover]
}
