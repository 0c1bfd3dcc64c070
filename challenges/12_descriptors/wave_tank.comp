#version 450

layout(local_size_x = 8, local_size_y = 8) in;

// The older moment, and then the newer. Heights are whole numbers, so that every GPU gives the same waves.
layout(set = 0, binding = 0, r32i) uniform readonly iimage2D past[2];
layout(set = 0, binding = 2, r32i) uniform writeonly iimage2D next;
layout(set = 0, binding = 3, rgba16f) uniform writeonly image2D canvas;

// Beyond the edge, the water stays level.
int heightAt(ivec2 cell) {
    bool inside = all(greaterThanEqual(cell, ivec2(0))) && all(lessThan(cell, imageSize(canvas)));
    return inside ? imageLoad(past[1], cell).x : 0;
}

void main() {
    ivec2 cell = ivec2(gl_GlobalInvocationID.xy);
    if (any(greaterThanEqual(cell, imageSize(canvas)))) {
        return;
    }
    // A cell keeps its speed, and is pulled toward the mean height of its four neighbors.
    int now = heightAt(cell);
    int speed = now - imageLoad(past[0], cell).x;
    int around = heightAt(cell - ivec2(1, 0)) + heightAt(cell + ivec2(1, 0)) + heightAt(cell - ivec2(0, 1)) +
                 heightAt(cell + ivec2(0, 1));
    int pull = ((around + 2) >> 2) - now;
    int height = now + speed + pull;
    imageStore(next, cell, ivec4(height));

    float crest = clamp(0.4 + float(height) / 6e6, 0.0, 1.0);
    imageStore(canvas, cell, vec4(crest * crest * crest * crest, crest * crest, crest, 1.0));
}
