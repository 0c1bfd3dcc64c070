#include "17_uniform_buffers/view.glsl"

layout(push_constant) uniform Outdoors {
    // The cosine and sine of the angle that the sky is turned by.
    layout(offset = 112) vec2 turn;
    bool normalMaps;
};

vec3 inSky(vec3 direction) {
    return vec3(turn.x * direction.x - turn.y * direction.z, direction.y, turn.y * direction.x + turn.x * direction.z);
}
