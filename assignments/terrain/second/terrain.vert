#version 450

layout(push_constant) uniform Constants {
    mat4 worldToClip;
    vec3 eye;
    float detailDistance;
    vec3 sun;
    float ambient;
    uvec2 points;
    float spacing;
    float snowLine;
};

layout(set = 0, binding = 0) readonly buffer Heights {
    float heights[];
};

layout(location = 0) out vec3 position;
layout(location = 1) out vec3 normal;
layout(location = 2) out vec2 uv;

float height(int i, int j) {
    ivec2 inside = clamp(ivec2(i, j), ivec2(0), ivec2(points) - 1);
    return heights[inside.y * int(points.x) + inside.x];
}

void main() {
    // In this order, a cell's triangles share the diagonal from (i, j + 1) to (i + 1, j).
    int i = gl_VertexIndex / 2;
    int j = gl_InstanceIndex + gl_VertexIndex % 2;
    position = vec3(i * spacing, height(i, j), j * spacing);
    normal = normalize(
        vec3(height(i - 1, j) - height(i + 1, j), 2 * spacing, height(i, j - 1) - height(i, j + 1)));
    uv = vec2(i, j) / vec2(points - 1);
    gl_Position = worldToClip * vec4(position, 1);
}
