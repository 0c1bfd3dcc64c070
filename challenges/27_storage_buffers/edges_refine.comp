#version 450

layout(local_size_x = 128) in;

layout(push_constant) uniform Rings {
    uvec2 size;
    uint phase;
};

layout(set = 0, binding = 0, std430) writeonly buffer Coverage {
    uint coverage[];
};

layout(set = 0, binding = 1, std430) readonly buffer List {
    uint command[3];
    uint count;
    uint pixels[];
};

// As in edges_find.comp.
uint pattern(uvec2 point) {
    uvec2 a = uvec2(abs(ivec2(point) - ivec2(size)));
    uvec2 b = uvec2(abs(ivec2(point) - ivec2(3 * size)));
    uint unit = (size.x * size.x + size.y * size.y) / 64 + 1;
    return (((a.x * a.x + a.y * a.y) / unit - phase) / 64 + (b.x * b.x + b.y * b.y) / unit / 64) % 2;
}

void main() {
    if (gl_GlobalInvocationID.x >= count) {
        return;
    }
    uint number = pixels[gl_GlobalInvocationID.x];
    uvec2 corner = 4 * uvec2(number % size.x, number / size.x);
    uint covered = 0;
    for (uint index = 0; index < 16; ++index) {
        covered += pattern(corner + uvec2(index % 4, index / 4));
    }
    coverage[number] = covered;
}
