#version 450
#extension GL_GOOGLE_include_directive : require
#include "17_uniform_buffers/surface.glsl"
#include "19_textures/checks.glsl"

layout(set = 2, binding = 0) uniform sampler2D tiles;

layout(push_constant) uniform Floor {
    vec2 repeats;
    bool showLevels;
};

layout(location = 0) out vec4 pixel;

const vec3 levelTints[6] =
    vec3[](vec3(1, 0, 0), vec3(1, 1, 0), vec3(0, 1, 0), vec3(0, 1, 1), vec3(0, 0, 1), vec3(1, 0, 1));

// At the horizon one pixel covers very many repeats of the texture, and lavapipe's anisotropic filter takes
// seconds to visit them all. After a few repeats the result is the texture's average anyway, so we limit the
// step.
vec2 capSteps(vec2 place) {
    return place / max(length(fwidthCoarse(place)) / 8.0, 1.0);
}

// [begin shader]
void main() {
    vec2 place = capSteps((uv - 0.5) * repeats);
    // This is the same call as in chapter 19. The GPU chooses the level from how fast `place` changes between
    // pixels.
    pixel = overChecks(texture(tiles, place));
    if (showLevels) {
        int level = int(round(textureQueryLod(tiles, place).x));
        pixel.rgb = mix(pixel.rgb, levelTints[level % 6], 0.5);
    }
}
// [end shader]
