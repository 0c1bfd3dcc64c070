#version 450

// [begin interface]
// 64 invocations in a workgroup. Every GPU allows at least 128.
layout(local_size_x = 8, local_size_y = 8) in;

layout(set = 0, binding = 0, rgba16f) uniform writeonly image2D canvas;

layout(set = 1, binding = 0) uniform Parameters {
    float constantX;
    float constantY;
    float pixelSpan;
    uint maxSteps;
} parameters;
// [end interface]

// [begin escape]
// Repeats z = z * z + c on complex numbers, and returns how long z stays near 0, as a share of maxSteps.
float escapeTime(vec2 z, vec2 c) {
    for (uint steps = 0; steps < parameters.maxSteps; ++steps) {
        float lengthSquared = dot(z, z);
        if (lengthSquared > 256.0) {
            // How far z has passed the limit gives a fraction of a step, which hides the bands between whole
            // steps.
            float smoothSteps = float(steps) + 3.0 - log2(log2(lengthSquared));
            return clamp(smoothSteps / float(parameters.maxSteps), 0.0, 1.0);
        }
        z = vec2(z.x * z.x - z.y * z.y, 2.0 * z.x * z.y) + c;
    }
    return 1.0;
}
// [end escape]

// A linear color for an escape time: from dark blue through orange to white.
vec3 glow(float time) {
    vec3 color = mix(vec3(0.0, 0.001, 0.01), vec3(0.02, 0.16, 0.5), smoothstep(0.0, 0.2, time));
    color = mix(color, vec3(1.0, 0.35, 0.03), smoothstep(0.15, 0.5, time));
    return mix(color, vec3(1.0, 0.95, 0.8), smoothstep(0.45, 1.0, time));
}

// [begin main]
void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    ivec2 size = imageSize(canvas);
    // The last workgroups hang over the edge, unless the size is a multiple of 8.
    if (pixel.x >= size.x || pixel.y >= size.y) {
        return;
    }
    vec2 z = (vec2(pixel) + 0.5 - 0.5 * vec2(size)) * parameters.pixelSpan;
    float time = escapeTime(z, vec2(parameters.constantX, parameters.constantY));
    imageStore(canvas, pixel, vec4(glow(time), 1.0));
}
// [end main]
