#version 450
#extension GL_GOOGLE_include_directive : require
#include "17_uniform_buffers/surface.glsl"

// [begin interface]
layout(push_constant) uniform Finish {
    float gloss;
    float shininess;
};

struct Lamp {
    vec3 position;
    float reach;
    vec3 color;
};
layout(set = 2, binding = 0) uniform Lighting {
    layout(offset = 76) uint lampCount;
    Lamp lamps[256];
};

layout(location = 0) out vec4 pixel;
// [end interface]

void main() {
    // [begin glaze]
    const vec3 outward = normalize(worldNormal);
    const vec3 toEye = normalize(view.eye - worldPosition);
    vec3 highlight = vec3(0);
    for (uint index = 0; index < lampCount; ++index) {
        const Lamp lamp = lamps[index];
        const vec3 toLamp = normalize(lamp.position - worldPosition);
        const float nearness = max(1 - distance(lamp.position, worldPosition) / lamp.reach, 0);
        const vec3 arriving = lamp.color * nearness * nearness * max(dot(outward, toLamp), 0);
        highlight += arriving * shininess / 8 * pow(max(dot(outward, normalize(toLamp + toEye)), 0), shininess);
    }
    // Premultiplied, so a highlight is as bright on clear glass as on dark.
    const vec3 glint = gloss * highlight;
    pixel = vec4(object.color.a * object.color.rgb + glint / (1 + glint), object.color.a);
    // [end glaze]
}
