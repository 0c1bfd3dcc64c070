#version 450

// The tent is separable, so a group blurs its rows into shared memory, and then the columns of those.

layout(local_size_x = 16, local_size_y = 8) in;

layout(binding = 0, rgba8) uniform readonly image2D source;
layout(binding = 1, rgba32f) uniform writeonly image2D blurred;
layout(binding = 3) uniform Settings {
    int radius;
    float gain;
};

const int maxRadius = 8;
shared vec3 rows[gl_WorkGroupSize.y + 2 * maxRadius][gl_WorkGroupSize.x];

float weight(int i) {
    return float(radius + 1 - abs(i)) / float((radius + 1) * (radius + 1));
}

void main() {
    ivec2 size = imageSize(source);
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    ivec2 local = ivec2(gl_LocalInvocationID.xy);
    int height = int(gl_WorkGroupSize.y);
    int top = pixel.y - local.y - radius;

    // Invocations outside the picture take part too, since all of a group must reach the barrier.
    for (int row = local.y; row < height + 2 * radius; row += height) {
        vec3 sum = vec3(0);
        for (int i = -radius; i <= radius; ++i) {
            sum += weight(i) * imageLoad(source, clamp(ivec2(pixel.x + i, top + row), ivec2(0), size - 1)).rgb;
        }
        rows[row][local.x] = sum;
    }
    barrier();

    if (all(lessThan(pixel, size))) {
        vec3 sum = vec3(0);
        for (int j = -radius; j <= radius; ++j) {
            sum += weight(j) * rows[local.y + radius + j][local.x];
        }
        // The luma rides in alpha, so that the second pass need not work it out nine times.
        imageStore(blurred, pixel, vec4(sum, dot(sum, vec3(0.2126, 0.7152, 0.0722))));
    }
}
