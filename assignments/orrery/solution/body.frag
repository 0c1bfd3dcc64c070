#version 450

// [begin interface]
layout(location = 0) in vec3 onGlobe;
layout(location = 1) in vec3 inWorld;
layout(location = 2) in vec3 outward;
layout(location = 3) flat in vec4 colorAndShine;

layout(location = 0) out vec4 color;
// [end interface]

void main() {
    // [begin paint]
    const float pattern = onGlobe.x * onGlobe.y * onGlobe.z < 0 ? 0.6 : 1;
    const float sunlight = max(dot(normalize(outward), normalize(-inWorld)), 0);
    const float light = colorAndShine.a == 1 ? 1 : 0.1 + 0.9 * sunlight;
    color = vec4(pattern * light * colorAndShine.rgb, 1);
    // [end paint]
}
