#version 450

layout(local_size_x = 8, local_size_y = 8) in;

layout(push_constant) uniform Step {
    int number;
};

layout(set = 0, binding = 0, rgba8) uniform image2D canvas;

// It goes from `most` down to 0 and up again, as `travel` grows.
int bounce(int travel, int most) {
    return abs(travel % (2 * most) - most);
}

void main() {
    ivec2 at = ivec2(gl_GlobalInvocationID.xy);
    // In whole numbers, so that every GPU fades alike.
    ivec3 light = ivec3(round(255.0 * imageLoad(canvas, at).rgb)) * 15 / 16;
    for (int lamp = 1; lamp <= 6; ++lamp) {
        ivec2 center = ivec2(bounce(97 * lamp + number * (1 + lamp % 3), 320), bounce(71 * lamp + number * (1 + lamp / 2), 200));
        ivec2 away = at - center;
        if (away.x * away.x + away.y * away.y < 64) {
            light = 30 + 225 * ivec3(lamp & 1, (lamp >> 1) & 1, lamp >> 2);
        }
    }
    imageStore(canvas, at, vec4(vec3(light) / 255.0, 1.0));
}
