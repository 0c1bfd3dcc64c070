#version 450
#extension GL_GOOGLE_include_directive : require
#include "17_uniform_buffers/surface.glsl"

// [begin shader]
layout(location = 0) out vec4 albedo;
layout(location = 1) out vec4 normal;
layout(location = 2) out vec4 light;

void main() {
    albedo = vec4(object.color.rgb, 1.0);
    // The format holds 0 to 1, and a normal goes from -1 to 1.
    normal = vec4(0.5 + 0.5 * normalize(worldNormal), 0.0);
    // The color's alpha is the emission: how much light the object gives off by itself.
    light = vec4(object.color.a * object.color.rgb, 1.0);
}
// [end shader]
