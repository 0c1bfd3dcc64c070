#version 450
#extension GL_GOOGLE_include_directive : require
#include "17_uniform_buffers/view.glsl"

// [begin shader]
layout(push_constant) uniform Part {
    mat4 objectToWorld;
    mat3 normalToWorld;
};

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 cornerUv;
layout(location = 3) in vec4 cornerColor;

layout(location = 0) out vec3 worldPosition;
layout(location = 1) out vec3 worldNormal;
layout(location = 2) out vec2 uv;
layout(location = 3) out vec4 tint;

void main() {
    worldPosition = (objectToWorld * vec4(position, 1.0)).xyz;
    gl_Position = view.worldToClip * vec4(worldPosition, 1.0);
    gl_PointSize = 1.0; // A model may be made of points, and their size has no default.
    worldNormal = normalToWorld * normal;
    uv = cornerUv;
    tint = cornerColor;
}
// [end shader]
