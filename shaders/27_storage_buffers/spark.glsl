// [begin shell]
#extension GL_EXT_buffer_reference : require
#extension GL_EXT_buffer_reference_uvec2 : require

// Not a binding, but a type: a Shell is a pointer to such a block.
layout(buffer_reference, buffer_reference_align = 4, std430) readonly buffer Shell {
    vec3 center;
    uint color;
};
// [end shell]

// [begin spark]
struct Spark {
    vec3 position;
    float age;
    vec3 velocity;
    float life;
    vec3 launch;
    // The address of the spark's shell. GLSL would allow the type Shell here, but SwiftShader crashes on
    // that.
    uvec2 shell;
};
// [end spark]
