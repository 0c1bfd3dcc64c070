#version 450
#extension GL_GOOGLE_include_directive : require
#include "17_uniform_buffers/surface.glsl"

// [begin interface]
layout(push_constant) uniform Finish {
    float gloss;
    float shininess;
};

layout(location = 0) out vec4 albedo;
layout(location = 1) out vec4 normal;
// [end interface]

void main() {
    // [begin store]
    albedo = vec4(object.color.rgb, gloss);
    normal = vec4(normalize(worldNormal), shininess);
    // [end store]
}
