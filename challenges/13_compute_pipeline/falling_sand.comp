#version 450

// Each invocation is for one block of 2x2 cells.
layout(local_size_x = 8, local_size_y = 8) in;

layout(set = 0, binding = 0, rgba8) uniform image2D cells;

layout(set = 0, binding = 1) uniform Blocks {
    // 0 in even steps, and 1 in odd ones.
    int shift;
} blocks;

// A cell's alpha says what it holds: 0 for air, a half for a wall, and 1 for a grain.
const vec4 wall = vec4(0.5);

bool isAir(vec4 cell) {
    return cell.a < 0.25;
}

bool isGrain(vec4 cell) {
    return cell.a > 0.75;
}

bool isInside(ivec2 place) {
    return all(greaterThanEqual(place, ivec2(0))) && all(lessThan(place, imageSize(cells)));
}

void main() {
    ivec2 corner = 2 * ivec2(gl_GlobalInvocationID.xy) - blocks.shift;
    // The upper row is 0 and 1, and the lower row 2 and 3.
    vec4 block[4];
    for (int index = 0; index < 4; ++index) {
        ivec2 place = corner + ivec2(index % 2, index / 2);
        block[index] = isInside(place) ? imageLoad(cells, place) : wall;
    }

    // Both grains try to fall before either of them slides.
    const ivec2 moves[4] = ivec2[](ivec2(0, 2), ivec2(1, 3), ivec2(0, 3), ivec2(1, 2));
    for (int index = 0; index < 4; ++index) {
        vec4 upper = block[moves[index].x];
        vec4 lower = block[moves[index].y];
        if (isGrain(upper) && isAir(lower)) {
            block[moves[index].x] = lower;
            block[moves[index].y] = upper;
        }
    }

    for (int index = 0; index < 4; ++index) {
        ivec2 place = corner + ivec2(index % 2, index / 2);
        if (isInside(place)) {
            imageStore(cells, place, block[index]);
        }
    }
}
