#version 450

// One for each object. There are no matrices: the shader follows the brief's formulas.
layout(set = 0, binding = 1) uniform Object {
    vec4 positionAndScale;
    vec4 eyeAndRadians;
    vec4 targetAndAspect;
    vec4 sunAndAmbient;
    float focalLength;
} object;

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 uv;

layout(location = 0) out vec3 worldNormal;
layout(location = 1) out vec2 outUv;
layout(location = 2) flat out vec4 sunAndAmbient;

vec3 turned(vec3 p) {
    const float c = cos(object.eyeAndRadians.w);
    const float s = sin(object.eyeAndRadians.w);
    return vec3(p.x * c + p.z * s, p.y, p.z * c - p.x * s);
}

void main() {
    const vec3 eye = object.eyeAndRadians.xyz;
    const vec3 offset = object.positionAndScale.xyz + object.positionAndScale.w * turned(position) - eye;
    const vec3 forward = normalize(object.targetAndAspect.xyz - eye);
    const vec3 right = normalize(cross(forward, vec3(0, 1, 0)));
    const float depth = dot(offset, forward);
    // Depth is reversed: 1 at a distance of 2, and 0 at infinity.
    gl_Position = vec4(object.focalLength * dot(offset, right) / object.targetAndAspect.w,
                       -object.focalLength * dot(offset, cross(right, forward)), 2.0, depth);
    worldNormal = turned(normal);
    outUv = uv;
    sunAndAmbient = object.sunAndAmbient;
}
