// What the game's shaders share. The block is SceneBlock, in scene.hpp.

layout(set = 0, binding = 0, std140) uniform Scene {
    mat4 worldToClip;
    vec3 eye;
    float seconds;
    vec3 flashPosition;
    float flash;
    vec3 alarm;
    float dawn;
    vec2 pixels;
    float fire;
} scene;

// Two triangles that cover the square from 0 to 1.
const vec2 quadCorners[6] = vec2[](vec2(0, 0), vec2(0, 1), vec2(1, 1), vec2(0, 0), vec2(1, 1), vec2(1, 0));

const vec3 toMoon = vec3(-0.56, 0.42, -0.7141);
const vec3 toSun = vec3(0.2, 0.16, -0.9666);

// The sky's color at the horizon, which is also the color of the fog.
vec3 horizonColor() {
    return mix(vec3(0.018, 0.04, 0.1), vec3(1.1, 0.45, 0.25), scene.dawn * scene.dawn);
}
