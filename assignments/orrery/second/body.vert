#version 450

layout(push_constant) uniform View {
    mat4 worldToClip;
} view;

layout(set = 0, binding = 0) readonly buffer Body {
    mat4 globeToWorld;
    vec3 color;
    bool shines;
} body;

layout(location = 0) in vec3 position;
layout(location = 0) out vec3 onGlobe;

void main() {
    onGlobe = position;
    gl_Position = view.worldToClip * (body.globeToWorld * vec4(position, 1));
}
