#version 450
#extension GL_GOOGLE_include_directive : require
#include "17_uniform_buffers/view.glsl"

// Chapter 24's model.vert, with two more attributes.
layout(push_constant) uniform Part {
    mat4 objectToWorld;
    mat3 normalToWorld;
};

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 cornerUv;
layout(location = 3) in vec4 cornerColor;
layout(location = 4) in vec4 tangent;
layout(location = 5) in vec2 cornerOcclusionUv;

layout(location = 0) out vec3 worldPosition;
layout(location = 1) out vec3 worldNormal;
layout(location = 2) out vec2 uv;
layout(location = 3) out vec4 tint;
layout(location = 4) out vec4 worldTangent;
layout(location = 5) out vec2 occlusionUv;

void main() {
    worldPosition = (objectToWorld * vec4(position, 1.0)).xyz;
    gl_Position = view.worldToClip * vec4(worldPosition, 1.0);
    gl_PointSize = 1.0;
    worldNormal = normalToWorld * normal;
    // [begin tangent]
    // A tangent lies in the surface, so it is transformed as an edge is, and not as a normal is.
    worldTangent.xyz = mat3(objectToWorld) * tangent.xyz;
    // A matrix that mirrors has a negative determinant, and reverses the handedness.
    worldTangent.w = determinant(normalToWorld) < 0.0 ? -tangent.w : tangent.w;
    // [end tangent]
    uv = cornerUv;
    tint = cornerColor;
    occlusionUv = cornerOcclusionUv;
}
