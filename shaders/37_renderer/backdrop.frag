#version 450
#extension GL_GOOGLE_include_directive : require
#include "21_image_views/evening.glsl"
#include "37_renderer/scene_constants.glsl"

layout(location = 0) in vec3 direction;

layout(location = 0) out vec4 pixel;

void main() {
    pixel = vec4(view.sun.ambient * evening(inSky(normalize(direction))), 1.0);
}
