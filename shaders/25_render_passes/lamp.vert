#version 450
#extension GL_GOOGLE_include_directive : require
#include "17_uniform_buffers/view.glsl"
#include "25_render_passes/lamps.glsl"

// [begin shader]
layout(location = 0) in vec3 corner;
layout(location = 0) flat out int lampNumber;

// The light volume: a box around everything that the lamp can reach.
void main() {
    lampNumber = gl_InstanceIndex;
    Lamp lamp = lamps[lampNumber];
    gl_Position = view.worldToClip * vec4(lamp.position + 2.0 * lamp.radius * corner, 1.0);
}
// [end shader]
