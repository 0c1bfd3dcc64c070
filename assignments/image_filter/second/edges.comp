#version 450

layout(local_size_x = 16, local_size_y = 8) in;

// Its alpha is the luma.
layout(binding = 1, rgba32f) uniform readonly image2D blurred;
layout(binding = 2, rgba8) uniform writeonly image2D target;
layout(binding = 3) uniform Settings {
    int radius;
    float gain;
};

void main() {
    ivec2 size = imageSize(target);
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    if (any(greaterThanEqual(pixel, size))) {
        return;
    }

    vec2 slope = vec2(0);
    for (int n = 0; n < 9; ++n) {
        ivec2 offset = ivec2(n % 3, n / 3) - 1;
        float luma = imageLoad(blurred, clamp(pixel + offset, ivec2(0), size - 1)).a;
        slope += vec2(offset * (2 - abs(offset.yx))) * luma / 4;
    }
    float ink = min(1, gain * length(slope));
    imageStore(target, pixel, vec4(imageLoad(blurred, pixel).rgb * (1 - ink), 1));
}
