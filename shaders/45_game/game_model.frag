#version 450
#extension GL_GOOGLE_include_directive : require
#include "45_game/game.glsl"

layout(location = 0) in vec3 worldPosition;
layout(location = 1) flat in vec3 normal;
layout(location = 2) flat in vec4 surface;

layout(location = 0) out vec4 pixel;

// Lambert's law, over the square of the distance. The 1 keeps it finite at the light itself.
float pointLight(vec3 position) {
    vec3 toLight = position - worldPosition;
    float nearness = inversesqrt(1.0 + dot(toLight, toLight));
    return max(dot(normal, toLight), 0.0) * nearness * nearness * nearness;
}

void main() {
    float day = scene.dawn * scene.dawn;
    vec3 light = mix(vec3(0.022, 0.045, 0.1), vec3(0.28, 0.26, 0.42), day) * (0.7 + 0.3 * normal.y);
    light += vec3(0.05, 0.09, 0.17) * max(dot(normal, toMoon), 0.0);
    light += vec3(2.0, 0.9, 0.35) * day * max(dot(normal, toSun), 0.0);
    // The light is above the flames, so that it reaches far across the snow.
    light += vec3(30.0, 9.0, 1.6) * scene.fire * pointLight(vec3(0.0, 2.6, 0.0));
    light += vec3(6.0, 2.4, 0.5) * scene.flash * pointLight(scene.flashPosition);

    vec3 color = surface.rgb * (light + surface.a);
    vec3 fromEye = worldPosition - scene.eye;
    float fog = dot(fromEye, fromEye) / (dot(fromEye, fromEye) + 4500.0);
    pixel = vec4(mix(color, horizonColor(), fog), 1.0);
}
