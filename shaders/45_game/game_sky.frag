#version 450
#extension GL_GOOGLE_include_directive : require
#include "45_game/game.glsl"

layout(location = 0) in vec3 direction;
layout(location = 0) out vec4 pixel;

// Space is divided into cubes, and some have a star in the middle.
float stars(vec3 ray) {
    vec3 place = 70.0 * ray + 100.0;
    uvec3 cube = uvec3(place);
    uint random = (cube.x + 256u * cube.y + 65536u * cube.z) * 2654435761u;
    random = (random ^ (random >> 15)) * 2654435761u;
    float brightness = max(float(random >> 24) - 225.0, 0.0) / 12.0;
    return brightness * (1.0 - smoothstep(0.0, 0.3, length(fract(place) - 0.5)));
}

// A curtain with a sharp lower edge that waves, and that fades upward.
vec3 aurora(vec3 ray) {
    float time = 0.25 * scene.seconds;
    vec2 bearing = ray.xz * inversesqrt(dot(ray.xz, ray.xz) + 1e-4);
    float height = ray.y - 0.27 - 0.07 * sin(4.0 * bearing.x + time) - 0.04 * sin(9.0 * bearing.y - time);
    float folds = 0.75 + 0.25 * sin(37.0 * bearing.x + 29.0 * bearing.y + 4.0 * sin(11.0 * bearing.x + time));
    float strength = smoothstep(-0.03, 0.02, height) * exp(-9.0 * max(height, 0.0) / folds) * folds;
    return strength * mix(vec3(0.02, 0.42, 0.2), vec3(0.4, 0.05, 0.7), smoothstep(0.0, 0.25, height));
}

// A bright disc with a halo. `size` is its radius, in radians.
float disc(vec3 ray, vec3 toward, float size) {
    float apart = distance(ray, toward) / size;
    return 1.0 - smoothstep(0.85, 1.0, apart) + 0.08 / (1.0 + apart * apart);
}

void main() {
    vec3 ray = normalize(direction);
    float day = scene.dawn * scene.dawn;
    vec3 zenith = mix(vec3(0.002, 0.004, 0.02), vec3(0.12, 0.25, 0.65), day);
    vec3 color = mix(horizonColor(), zenith, smoothstep(0.0, 0.55, ray.y));
    color += (1.0 - scene.dawn) * (aurora(ray) + stars(ray) + vec3(1.8, 2.1, 2.6) * disc(ray, toMoon, 0.035));
    color += day * vec3(14.0, 7.0, 2.0) * disc(ray, toSun - vec3(0.0, 0.4 * (1.0 - scene.dawn), 0.0), 0.055);
    pixel = vec4(color, 1.0);
}
