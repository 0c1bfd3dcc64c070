#version 450
#extension GL_GOOGLE_include_directive : require
#include "17_uniform_buffers/view.glsl"

// [begin material]
layout(constant_id = 0) const bool cutOut = false;
layout(constant_id = 1) const bool blended = false;
layout(constant_id = 2) const bool hasFaces = true;

layout(set = 1, binding = 0, std140) uniform Material {
    vec4 color;
    float roughness;
    float cutoff;
    bool unlit;
} material;
layout(set = 1, binding = 1) uniform sampler2D picture;
// [end material]

layout(push_constant) uniform Switches {
    layout(offset = 112) bool lighting;
    bool textures;
    bool showNormals;
};

layout(location = 0) in vec3 worldPosition;
layout(location = 1) in vec3 worldNormal;
layout(location = 2) in vec2 uv;
layout(location = 3) in vec4 tint;

layout(location = 0) out vec4 pixel;

// [begin normal]
// On the side that we see.
vec3 normalHere(vec3 toEye) {
    // The steps to the next pixel down and to the right both lie in the triangle.
    vec3 ofTriangle = cross(dFdy(worldPosition), dFdx(worldPosition));
    if (worldNormal != vec3(0.0)) {
        return normalize(gl_FrontFacing ? worldNormal : -worldNormal);
    }
    return hasFaces && ofTriangle != vec3(0.0) ? normalize(ofTriangle) : toEye;
}
// [end normal]

// [begin light]
vec3 shade(vec3 color, vec3 normal, vec3 toEye) {
    float facing = max(dot(normal, view.sun.direction), 0.0);
    // More light comes from the sky than from the ground, and a little from the camera.
    float fill = view.sun.ambient * (1.0 + 0.5 * normal.y + max(dot(normal, toEye), 0.0));

    // A highlight is where the surface faces halfway between the sun and the eye.
    float gloss = 1.0 - material.roughness;
    float aligned = max(dot(normal, normalize(view.sun.direction + toEye)), 0.0);
    float highlight = gloss * gloss * pow(aligned, 4.0 + 120.0 * gloss * gloss);

    return color * fill + (0.8 * color + 2.0 * highlight) * facing * view.sun.color;
}
// [end light]

// [begin main]
void main() {
    vec4 color = material.color * tint * (textures ? texture(picture, uv) : vec4(1.0));
    vec3 toEye = normalize(view.eye - worldPosition);
    vec3 normal = normalHere(toEye);
    // Only now: the lines above compare neighboring pixels, which all have to be still running.
    if (cutOut && color.a < material.cutoff) {
        discard;
    }
    if (showNormals) {
        color.rgb = 0.5 + 0.5 * normal;
    } else if (lighting && !material.unlit) {
        color.rgb = shade(color.rgb, normal, toEye);
    }
    pixel = blended ? vec4(color.a * color.rgb, color.a) : vec4(color.rgb, 1.0);
}
// [end main]
