#version 450
#extension GL_GOOGLE_include_directive : require
#include "45_game/game.glsl"

layout(location = 0) out vec3 direction;

// One triangle on the far plane, with the direction from the eye, as in chapter 37.
void main() {
    vec2 corner = 4.0 * vec2(gl_VertexIndex / 2, gl_VertexIndex % 2) - 1.0;
    gl_Position = vec4(corner, 1.0, 1.0);
    mat4 toClip = scene.worldToClip;
    direction = inverse(mat3(toClip[0].xyw, toClip[1].xyw, toClip[2].xyw)) * vec3(corner, 1.0);
}
