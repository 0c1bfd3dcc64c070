#version 450
#extension GL_GOOGLE_include_directive : require
#include "17_uniform_buffers/view.glsl"
#include "24_models/material.glsl"

layout(push_constant) uniform Switches {
    layout(offset = 112) bool lighting;
    bool textures;
    bool showNormals;
};

layout(location = 0) out vec4 pixel;

// [begin light]
vec3 shade(vec3 color, vec3 normal, vec3 toEye) {
    float diffuse = max(dot(normal, view.sun.direction), 0.0);
    // More ambient light comes from the sky than from the ground, and a little comes from the camera.
    float ambient = view.sun.ambient * (1.0 + 0.5 * normal.y + max(dot(normal, toEye), 0.0));

    // The highlight is brightest where the normal points halfway between the sun and the eye.
    float gloss = 1.0 - material.roughness;
    vec3 halfway = normalize(view.sun.direction + toEye);
    float specular = gloss * gloss * pow(max(dot(normal, halfway), 0.0), 4.0 + 120.0 * gloss * gloss);

    return color * ambient + (0.8 * color + 2.0 * specular) * diffuse * view.sun.color;
}
// [end light]

// [begin main]
void main() {
    vec4 color = textures ? baseColor() : material.color * tint;
    vec3 toEye = normalize(view.eye - worldPosition);
    vec3 normal = visibleNormal(toEye);
    if (showNormals) {
        color.rgb = 0.5 + 0.5 * normal;
    } else if (lighting && !material.unlit) {
        color.rgb = shade(color.rgb, normal, toEye);
    }
    pixel = applyAlphaMode(color.rgb, color.a);
}
// [end main]
