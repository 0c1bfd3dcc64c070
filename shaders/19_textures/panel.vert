#version 450

// [begin shader]
layout(push_constant) uniform Panel {
    mat4 worldToClip;
    mat4 objectToWorld;
} panel;

layout(location = 0) in vec2 position;
layout(location = 1) in vec2 cornerUv;

layout(location = 0) out vec2 uv;

void main() {
    vec4 worldPosition = panel.objectToWorld * vec4(position, 0.0, 1.0);
    gl_Position = panel.worldToClip * worldPosition;
    uv = cornerUv;
}
// [end shader]
