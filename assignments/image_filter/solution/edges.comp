#version 450

// The second pass: T in README.md.

layout(local_size_x = 8, local_size_y = 8) in;

// [begin interface]
layout(set = 0, binding = 0, rgba32f) uniform readonly image2D blurred;
layout(set = 0, binding = 1, rgba8) uniform writeonly image2D target;
layout(set = 0, binding = 2) uniform Settings {
    int radius;
    float gain;
} settings;
// [end interface]

void main() {
    // [begin edges]
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    ivec2 size = imageSize(blurred);
    if (pixel.x >= size.x || pixel.y >= size.y) {
        return;
    }
    vec2 slope = vec2(0.0);
    for (int j = -1; j <= 1; ++j) {
        for (int i = -1; i <= 1; ++i) {
            ivec2 neighbor = clamp(pixel + ivec2(i, j), ivec2(0), size - 1);
            float luma = dot(imageLoad(blurred, neighbor).rgb, vec3(0.2126, 0.7152, 0.0722));
            slope += luma * vec2(i * (2 - abs(j)), j * (2 - abs(i))) / 4.0;
        }
    }
    float ink = min(1.0, settings.gain * length(slope));
    imageStore(target, pixel, vec4(imageLoad(blurred, pixel).rgb * (1.0 - ink), 1.0));
    // [end edges]
}
