#version 450

// Each pair of values makes another pipeline, which the driver compiles on its own.
layout(constant_id = 0) const uint petals = 3;
layout(constant_id = 1) const uint rings = 2;

layout(push_constant) uniform Tile {
    vec2 center;
    float radius;
    float seconds;
};

layout(location = 0) out vec4 pixel;

void main() {
    vec2 at = (gl_FragCoord.xy - center) / radius;
    float angle = atan(at.y, at.x + 1e-6);
    vec3 light = vec3(0.02, 0.02, 0.05);
    for (uint ring = 0; ring < rings; ++ring) {
        float reach = (1.0 - float(ring) / rings) * (0.75 + 0.2 * cos(petals * angle + 3.14159265 * ring + seconds));
        vec3 color = 0.5 + 0.5 * cos(0.9 * petals + 0.8 * ring + vec3(0.0, 2.0, 4.0));
        light = mix(color * color, light, smoothstep(reach - 0.04, reach, length(at)));
    }
    pixel = vec4(light, 1.0);
}
