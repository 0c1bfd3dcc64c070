// The light of a late afternoon.

const vec3 towardSun = normalize(vec3(-0.42, 0.42, -0.8));
const vec3 sunColor = vec3(2.3, 1.75, 1.1);

// The color of the sky in a direction of length 1. Distant things fade to it.
vec3 skyColor(vec3 direction) {
    float glow = max(dot(direction, towardSun), 0.0);
    vec3 horizon = mix(vec3(0.5, 0.62, 0.76), vec3(1.0, 0.8, 0.55), glow * glow);
    return mix(vec3(0.12, 0.3, 0.68), horizon, exp(-5.0 * max(direction.y, 0.0)));
}
