#version 450

layout(local_size_x = 8, local_size_y = 8) in;

layout(set = 0, binding = 0) uniform sampler2D light;
layout(set = 0, binding = 1, std430) buffer Level { float level; };

layout(push_constant) uniform Step {
    // The seconds since the last frame.
    float elapsed;
};

const float darkest = 1.0 / 4096.0;
// In seconds.
const float halfLife = 0.25;

// One for each invocation.
shared float sums[64];

// All invocations call it. Only the result of the one whose gl_LocalInvocationIndex is 0 is used.
float meanStops() {
    ivec2 size = textureSize(light, 0);
    float sum = 0.0;
    for (int y = int(gl_LocalInvocationID.y); y < size.y; y += 8) {
        for (int x = int(gl_LocalInvocationID.x); x < size.x; x += 8) {
            float luminance = dot(texelFetch(light, ivec2(x, y), 0).rgb, vec3(0.2126, 0.7152, 0.0722));
            sum += log2(max(luminance, darkest));
        }
    }
    sums[gl_LocalInvocationIndex] = sum;
    // No invocation may read the sums until all have written theirs.
    barrier();
    float total = 0.0;
    for (int index = 0; index < 64; ++index) {
        total += sums[index];
    }
    return total / float(size.x * size.y);
}

float adapt(float current, float measured, float seconds) {
    return mix(measured, current, exp2(-seconds / halfLife));
}

void main() {
    float measured = meanStops();
    if (gl_LocalInvocationIndex == 0) {
        level = adapt(level, measured, elapsed);
    }
}
