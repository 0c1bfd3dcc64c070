#version 450

layout(local_size_x = 8, local_size_y = 8) in;

layout(push_constant) uniform Rings {
    uvec2 size;
    uint phase;
};

layout(set = 0, binding = 0, std430) writeonly buffer Coverage {
    uint coverage[];
};

layout(set = 0, binding = 1, std430) buffer List {
    // These three are a VkDispatchIndirectCommand.
    uint groupsX;
    uint groupsY;
    uint groupsZ;
    uint count;
    uint pixels[];
};

// As local_size_x in edges_refine.comp.
const uint refineGroupSize = 128;

// 1 or 0, for a point in quarters of a pixel. As in edges_refine.comp.
uint pattern(uvec2 point) {
    uvec2 a = uvec2(abs(ivec2(point) - ivec2(size)));
    uvec2 b = uvec2(abs(ivec2(point) - ivec2(3 * size)));
    uint unit = (size.x * size.x + size.y * size.y) / 64 + 1;
    return (((a.x * a.x + a.y * a.y) / unit - phase) / 64 + (b.x * b.x + b.y * b.y) / unit / 64) % 2;
}

void enlist(uint number) {
    uint place = atomicAdd(count, 1);
    pixels[place] = number;
    // Exactly one invocation gets the first place of each workgroup.
    if (place % refineGroupSize == 0) {
        atomicAdd(groupsX, 1);
    }
}

void main() {
    uvec2 pixel = gl_GlobalInvocationID.xy;
    if (pixel.x >= size.x || pixel.y >= size.y) {
        return;
    }
    uint corners = pattern(4 * pixel) + pattern(4 * pixel + uvec2(3, 0)) + pattern(4 * pixel + uvec2(0, 3)) +
                   pattern(4 * pixel + uvec2(3, 3));
    uint number = pixel.y * size.x + pixel.x;
    coverage[number] = corners < 2 ? 0 : 16;
    if (corners != 0 && corners != 4) {
        enlist(number);
    }
}
