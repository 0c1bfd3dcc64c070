struct Lamp {
    vec3 position;
    // The lamp lights nothing beyond this distance.
    float radius;
    vec4 color;
};

layout(set = 2, binding = 0) uniform LampBlock {
    mat4 clipToWorld;
    vec2 frameSize;
    Lamp lamps[128];
};
