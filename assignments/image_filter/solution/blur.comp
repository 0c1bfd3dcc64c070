#version 450

// The first pass: B in README.md.

layout(local_size_x = 8, local_size_y = 8) in;

// [begin interface]
layout(set = 0, binding = 0, rgba8) uniform readonly image2D source;
layout(set = 0, binding = 1, rgba32f) uniform writeonly image2D blurred;
layout(set = 0, binding = 2) uniform Settings {
    int radius;
    float gain;
} settings;
// [end interface]

void main() {
    // [begin blur]
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    ivec2 size = imageSize(source);
    if (pixel.x >= size.x || pixel.y >= size.y) {
        return;
    }
    int radius = settings.radius;
    vec3 sum = vec3(0.0);
    float total = 0.0;
    for (int j = -radius; j <= radius; ++j) {
        for (int i = -radius; i <= radius; ++i) {
            float weight = float((radius + 1 - abs(i)) * (radius + 1 - abs(j)));
            ivec2 neighbor = clamp(pixel + ivec2(i, j), ivec2(0), size - 1);
            sum += weight * imageLoad(source, neighbor).rgb;
            total += weight;
        }
    }
    imageStore(blurred, pixel, vec4(sum / total, 1.0));
    // [end blur]
}
