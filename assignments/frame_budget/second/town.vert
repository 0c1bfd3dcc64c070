#version 450

layout(push_constant) uniform Camera {
    mat4 worldToClip;
    vec3 eye;
};

layout(location = 0) in mat3 house;

layout(location = 0) out vec3 shade;

// Only the three faces that are toward the eye, with no vertex buffer for their corners.
void main() {
    const vec2 corners[6] = vec2[](vec2(-1, -1), vec2(1, -1), vec2(1, 1), vec2(-1, -1), vec2(1, 1), vec2(-1, 1));
    int axis = gl_VertexIndex / 6;
    mat3 axes = mat3(1.0);
    vec3 normal = axes[axis] * (eye[axis] > house[0][axis] ? 1.0 : -1.0);
    vec2 across = corners[gl_VertexIndex % 6];
    vec3 corner = normal + across.x * axes[(axis + 1) % 3] + across.y * axes[(axis + 2) % 3];
    gl_Position = worldToClip * vec4(house[0] + 0.5 * house[1] * corner, 1.0);
    shade = house[2] * (0.16 + max(dot(normal, vec3(-2, 6, 3) / 7.0), 0.0) * vec3(0.9, 0.85, 0.75));
}
