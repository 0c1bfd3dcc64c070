#version 450
#extension GL_GOOGLE_include_directive : require
#include "45_game/game.glsl"

struct Sprite {
    vec3 center;
    vec3 across;
    vec3 along;
    vec4 color;
};

layout(set = 1, binding = 1, std430) readonly buffer Sprites { Sprite sprites[]; };

layout(location = 0) out vec2 offset;
layout(location = 1) flat out vec4 color;

void main() {
    Sprite sprite = sprites[gl_InstanceIndex];
    offset = 2.0 * quadCorners[gl_VertexIndex] - 1.0;
    color = sprite.color;
    gl_Position = scene.worldToClip * vec4(sprite.center + offset.x * sprite.across + offset.y * sprite.along, 1.0);
}
