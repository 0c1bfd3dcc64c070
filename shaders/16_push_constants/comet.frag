#version 450

// [begin push]
layout(push_constant) uniform Paint {
    // Both stages share one run of bytes, and the first 16 are the vertex shader's.
    layout(offset = 16) vec3 color;
};
// [end push]

// [begin constant]
layout(constant_id = 0) const uint bands = 0;

layout(location = 0) in float shade;

layout(location = 0) out vec4 pixel;

void main() {
    // The driver knows `bands` when it compiles the pipeline, so it keeps only one branch of this condition.
    float light = bands == 0 ? shade : ceil(shade * bands) / bands;
    pixel = vec4(light * color, 1.0);
}
// [end constant]
