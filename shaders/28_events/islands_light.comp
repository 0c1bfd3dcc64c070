#version 450

layout(local_size_x = 8, local_size_y = 8) in;

layout(set = 0, binding = 1, r32f) uniform readonly image2D heights;
layout(set = 0, binding = 3, rgba16f) uniform writeonly image2D land;

// From deep water through sand, grass and rock to snow.
vec3 groundColor(float height) {
    vec3 color = mix(vec3(0.004, 0.03, 0.12), vec3(0.03, 0.36, 0.42), smoothstep(-0.3, 0.02, height));
    color = mix(color, vec3(0.75, 0.62, 0.34), smoothstep(-0.015, 0.01, height));
    color = mix(color, vec3(0.07, 0.24, 0.04), smoothstep(0.015, 0.07, height));
    color = mix(color, vec3(0.26, 0.2, 0.14), smoothstep(0.18, 0.34, height));
    return mix(color, vec3(0.9), smoothstep(0.38, 0.46, height));
}

// The sun is at the top left. This reads other pixels' heights, so it cannot be part of the first pass.
float sunlight(ivec2 pixel, float surface, int rows) {
    int stride = 1 + rows / 400;
    float steepest = -4.0;
    for (int count = 1; count <= 8; ++count) {
        int away = count * stride;
        float rise = max(imageLoad(heights, max(pixel - away, 0)).r, 0.0) - surface;
        steepest = max(steepest, rise * float(rows) / float(away));
    }
    return 1.0 - smoothstep(-5.0, 6.0, steepest);
}

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    ivec2 size = imageSize(land);
    if (pixel.x >= size.x || pixel.y >= size.y) {
        return;
    }
    float height = imageLoad(heights, pixel).r;
    float light = 0.25 + 1.1 * sunlight(pixel, max(height, 0.0), size.y);
    imageStore(land, pixel, vec4(light * groundColor(height), 1.0));
}
