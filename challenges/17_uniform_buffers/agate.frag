#version 450
#extension GL_GOOGLE_include_directive : require
#include "17_uniform_buffers/surface.glsl"

layout(set = 2, binding = 0, std140) uniform Paint {
    mat3 worldToPattern;
    float edges[3];
    vec3 colors[4];
    bool lit;
    vec2 shift;
} paint;

layout(location = 0) out vec4 pixel;

void main() {
    // The bands are shells around a point, like the layers of an onion.
    float depth = fract(length(paint.worldToPattern * worldPosition + vec3(paint.shift, 0.0)));
    vec3 color = paint.colors[0];
    for (int edge = 0; edge < 3; ++edge) {
        if (depth >= paint.edges[edge]) {
            color = paint.colors[edge + 1];
        }
    }
    pixel = vec4(paint.lit ? lightHere() * color : color, 1.0);
}
