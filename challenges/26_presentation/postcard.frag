#version 450

layout(push_constant) uniform Postcard {
    uvec2 size;
    // Of the swapchain's image, which is turned.
    uvec2 imageExtent;
    uint quarterTurns;
    uint number;
} card;

layout(location = 0) in vec2 place;
layout(location = 0) out vec4 pixel;

const vec3 skies[3] = vec3[](vec3(0.1, 0.4, 0.9), vec3(0.9, 0.3, 0.1), vec3(0.5, 0.15, 0.7));

// The column and the row of this fragment on the upright screen, whose top left pixel is 0, 0.
uvec2 uprightPixel() {
    uvec2 at = uvec2(gl_FragCoord.xy);
    uvec2 whole = card.imageExtent;
    // Each round undoes one clockwise turn, which took the bottom row to the left column.
    for (uint undone = 0; undone < card.quarterTurns; ++undone) {
        at = uvec2(at.y, whole.x - 1 - at.x);
        whole = whole.yx;
    }
    return at;
}

// It uses whole numbers, so that it is the same however it is turned.
vec3 landscape(ivec2 at, ivec2 size) {
    if (at.y > size.y / 2 + abs(at.x - size.x / 3)) {
        return vec3(0.03, 0.25, 0.08);
    }
    ivec2 fromSun = at - ivec2(size.x * 2 / 3, size.y / 4);
    int radius = size.x / 6;
    bool isSun = fromSun.x * fromSun.x + fromSun.y * fromSun.y < radius * radius;
    return isSun ? vec3(1.0, 0.9, 0.4) : skies[card.number % 3];
}

void main() {
    uvec2 at = uprightPixel();
    float lamp = 1.0 - 0.45 * float(at.x + 2 * at.y) / float(card.imageExtent.x + card.imageExtent.y);
    pixel = vec4(lamp * lamp * landscape(ivec2(place), ivec2(card.size)), 1.0);
}
