#include "17_uniform_buffers/view.glsl"

layout(push_constant) uniform Scene {
    // The cosine and the sine of the angle that the sky is rotated by.
    layout(offset = 112) vec2 skyRotation;
    bool normalMaps;
    // Half of the width that the shadow map covers, in the world.
    float shadowRadius;
};

// From a direction in the world to a direction in the sky's cube map.
vec3 inSky(vec3 direction) {
    return vec3(skyRotation.x * direction.x - skyRotation.y * direction.z, direction.y,
                skyRotation.y * direction.x + skyRotation.x * direction.z);
}
