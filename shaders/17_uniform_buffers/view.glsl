// [begin block]
struct Light {
    vec3 direction;
    vec3 color;
    float ambient;
};

layout(set = 0, binding = 0, std140) uniform View {
    mat4 worldToClip;
    vec3 eye;
    Light sun;
} view;
// [end block]
