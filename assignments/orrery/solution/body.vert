#version 450

// [begin interface]
layout(location = 0) in vec3 position;

layout(set = 0, binding = 0) uniform Body {
    mat4 globeToWorld;
    mat4 worldToClip;
    vec3 color;
    bool shines;
} body;

layout(location = 0) out vec3 onGlobe;
layout(location = 1) out vec3 inWorld;
layout(location = 2) out vec3 outward;
layout(location = 3) flat out vec4 colorAndShine;
// [end interface]

void main() {
    // [begin place]
    onGlobe = position;
    inWorld = vec3(body.globeToWorld * vec4(position, 1));
    // The scale is the same along every axis, so the matrix serves for normals too.
    outward = mat3(body.globeToWorld) * position;
    colorAndShine = vec4(body.color, body.shines);
    gl_Position = body.worldToClip * vec4(inWorld, 1);
    // [end place]
}
