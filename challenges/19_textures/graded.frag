#version 450
#extension GL_GOOGLE_include_directive : require
#include "17_uniform_buffers/surface.glsl"

layout(set = 2, binding = 0) uniform sampler3D lut;

layout(location = 0) out vec4 pixel;

vec3 lookUp(vec3 color) {
    // A texel's value lies at its center, so 0 and 1 belong half a texel inside the edges.
    vec3 points = vec3(textureSize(lut, 0));
    return texture(lut, (color * (points - 1.0) + 0.5) / points).rgb;
}

void main() {
    // The place within the cube, from 0 to 1 on each axis.
    vec3 color = clamp(worldPosition - object.objectToWorld[3].xyz + 0.5, 0.0, 1.0);
    // The object's alpha says how much it is graded.
    pixel = vec4(mix(color, lookUp(color), object.color.a), 1.0);
}
