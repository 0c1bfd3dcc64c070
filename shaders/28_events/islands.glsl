// What the heights and the clouds are made of.

const int noiseSide = 32;

layout(set = 0, binding = 0) uniform Noise {
    vec4 cells[noiseSide * noiseSide];
};

layout(push_constant) uniform Drift {
    float land;
    float clouds;
} drift;

// Where a pixel is, from the picture's center, in units of its height.
vec2 placeOf(ivec2 pixel, ivec2 size) {
    return (vec2(pixel) + 0.5 - 0.5 * vec2(size)) / float(size.y);
}

// A smooth blend of the four corners of the cell that the point is in.
float blendCorners(vec2 point) {
    ivec2 cell = ivec2(floor(point)) & (noiseSide - 1);
    vec4 corners = cells[cell.y * noiseSide + cell.x];
    vec2 weight = smoothstep(0.0, 1.0, fract(point));
    return mix(mix(corners.x, corners.y, weight.x), mix(corners.z, corners.w, weight.x), weight.y);
}

// Layers of noise, each finer and fainter than the last, and turned to hide the grid. The mean is 0.
float roughNoise(vec2 point) {
    float sum = 0.0;
    float strength = 1.0;
    for (int layer = 0; layer < 6; ++layer) {
        sum += strength * (blendCorners(point) - 0.5);
        point = mat2(2.0, 1.0, -1.0, 2.0) * point;
        strength *= 0.42;
    }
    return sum;
}
