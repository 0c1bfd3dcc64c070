// [begin block]
layout(set = 1, binding = 0, std140) uniform Object {
    mat4 objectToWorld;
    vec4 color;
} object;
// [end block]
