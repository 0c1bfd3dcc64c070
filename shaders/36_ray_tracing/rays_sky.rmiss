#version 460
#extension GL_GOOGLE_include_directive : require
#extension GL_EXT_ray_tracing : require
#include "36_ray_tracing/ray_scene.glsl"

layout(location = 0) rayPayloadInEXT Path path;

void main() {
    endInSky(path);
}
