#version 450

// [begin interface]
layout(location = 0) in vec3 position;

layout(set = 0, binding = 0) uniform Frame {
    layout(offset = 64) mat4 worldToMap;
};
layout(push_constant) uniform Block {
    mat4 cubeToWorld;
};
// [end interface]

void main() {
    // [begin cast]
    gl_Position = worldToMap * cubeToWorld * vec4(position, 1);
    // [end cast]
}
