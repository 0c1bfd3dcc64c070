#version 450

// Scalars only, since vectors would be padded and C++ does not pad them.
struct Building {
    float x, z, width, depth, height, roofHeight, red, green, blue;
    uint floors, lights;
};

layout(std430, binding = 0) readonly buffer Buildings {
    Building buildings[];
};

layout(push_constant) uniform View {
    vec2 center;
    vec2 scale;
};

layout(location = 0) flat out vec3 paint;
layout(location = 1) flat out uint lights;
layout(location = 2) out vec2 grid;

// Four faces of the roof, and then two walls.
const vec2 toward[6] = {vec2(-1, 0), vec2(0, -1), vec2(1, 0), vec2(0, 1), vec2(1, 0), vec2(0, 1)};
const float shades[6] = {0.6, 0.85, 1.0, 0.7, 0.55, 0.25};

void main() {
    Building building = buildings[gl_InstanceIndex];
    int face = gl_VertexIndex / 4;
    float s = float(gl_VertexIndex & 1);
    float t = float((gl_VertexIndex >> 1) & 1);
    bool wall = face >= 4;

    // Faces that share a corner must get the very same numbers for it, or cracks could show.
    vec2 side = (toward[face] + abs(toward[face].yx) * (2 * s - 1)) * (wall ? 1 : 1 - t);
    vec2 ground = vec2(building.x, building.z) + side * vec2(building.width, building.depth) / 2;
    float y = building.height * (wall ? t : 1) + building.roofHeight * (wall ? 0 : t);
    vec2 uv = vec2(ground.x - ground.y, (ground.x + ground.y) / 2 - y);
    gl_Position = vec4((uv - center) * scale, 0, 1);

    paint = vec3(building.red, building.green, building.blue) * shades[face];
    lights = building.lights;
    grid = wall ? vec2(3 * s, building.floors * t) : vec2(0);
}
