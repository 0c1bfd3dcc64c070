#version 460
#extension GL_GOOGLE_include_directive : require
#extension GL_EXT_ray_tracing : require
#include "36_ray_tracing/ray_scene.glsl"

layout(location = 0) rayPayloadInEXT Path path;

void main() {
    uint object = gl_InstanceCustomIndexEXT;
    vec3 normal = arrive(path, gl_HitTEXT, object, gl_PrimitiveID, gl_WorldToObjectEXT);
    endOnMatte(path, object, normal);
}
