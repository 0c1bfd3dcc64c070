struct Lamp {
    vec3 position;
    // It lights nothing that is farther away.
    float reach;
    vec4 color;
};

layout(set = 2, binding = 0) uniform LampBlock {
    mat4 clipToWorld;
    vec2 frameSize;
    Lamp lamps[128];
};
