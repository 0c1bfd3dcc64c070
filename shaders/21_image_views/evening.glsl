// The light that comes from one direction, on an evening by a lake. There is no Vulkan here.
vec3 evening(vec3 direction) {
    // The lake mirrors what is above it.
    vec3 up = vec3(direction.x, abs(direction.y), direction.z);
    vec3 light = mix(vec3(1.0, 0.42, 0.12), vec3(0.02, 0.1, 0.45), sqrt(up.y));

    float sunward = max(dot(up, vec3(-4.0, 4.0, -13.0) / sqrt(201.0)), 0.0);
    light += vec3(1.0, 0.7, 0.3) * (0.5 * pow(sunward, 40.0) + 2.0 * smoothstep(0.998, 0.9987, sunward));

    vec2 overhead = up.xz / (up.y + 0.2);
    float cloud = sin(1.3 * overhead.x + 2.0 * sin(2.1 * overhead.y)) * sin(3.7 * overhead.y + overhead.x);
    light = mix(light, vec3(0.95, 0.45, 0.4), smoothstep(0.4, 1.2, cloud) * smoothstep(0.1, 0.4, up.y));

    if (up.y < 0.2) {
        float around = atan(up.x, up.z);
        float ridge = 0.09 + 0.045 * sin(5.0 * around) + 0.025 * sin(13.0 * around) + 0.008 * sin(37.0 * around);
        light = up.y < ridge ? mix(vec3(0.12, 0.05, 0.1), vec3(0.03, 0.02, 0.07), up.y / ridge) : light;
    }
    return min(light, 1.0) * (direction.y < 0.0 ? vec3(0.3, 0.4, 0.5) : vec3(1.0));
}
