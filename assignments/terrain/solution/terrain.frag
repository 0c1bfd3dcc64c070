#version 450

// [begin interface]
layout(location = 0) in vec3 inWorld;
layout(location = 1) in vec3 outward;
layout(location = 2) in vec2 onMap;

layout(set = 0, binding = 0) uniform sampler2D map;

layout(push_constant) uniform Constants {
    layout(offset = 64) vec3 eye;
    float detailDistance;
    vec3 sun;
    float ambient;
    float snowLine;
};

layout(location = 0) out vec4 color;
// [end interface]

void main() {
    // [begin paint]
    const vec4 texel = textureLod(map, onMap, log2(distance(eye, inWorld) / detailDistance));
    const vec3 ground = mix(texel.rgb, vec3(0.6, 0.4, 0.2), texel.a);
    const vec3 surface = mix(ground, vec3(1), clamp(inWorld.y - snowLine, 0, 1));
    color = vec4(surface * mix(max(dot(normalize(outward), sun), 0), 1, ambient), 1);
    // [end paint]
}
