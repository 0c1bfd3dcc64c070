#version 450

// The program fills in these two, which it finds by name. You may drop or reorder them.
// [begin interface]
layout(push_constant) uniform Inputs {
    float seconds;
    vec2 size;
};
layout(set = 0, binding = 3) uniform sampler2D tiles;

layout(location = 0) out vec4 pixel;
// [end interface]

// A tunnel: x goes around it, and y along it.
vec2 tunnel(out float nearness) {
    vec2 fromCenter = (2.0 * gl_FragCoord.xy - size) / size.y;
    nearness = length(fromCenter) + 0.001;
    // The very center has no angle, and atan(0, 0) is undefined.
    float angle = fromCenter == vec2(0.0) ? 0.0 : atan(fromCenter.y, fromCenter.x);
    return vec2(angle * 2.0 / 3.14159265, 0.7 / nearness + 0.4 * seconds);
}

// The key S switches between these two entry points.
// [begin entry-points]
void picture() {
    float nearness;
    vec2 uv = tunnel(nearness);
    vec3 glow = 0.6 + 0.4 * cos(1.5 * uv.y + vec3(0.0, 2.0, 4.0));
    pixel = vec4(textureLod(tiles, uv, 0.0).rgb * glow * smoothstep(0.05, 0.9, nearness), 1.0);
}

void sketch() {
    float nearness;
    pixel = vec4(fract(tunnel(nearness)), 0.0, 1.0);
}
// [end entry-points]
