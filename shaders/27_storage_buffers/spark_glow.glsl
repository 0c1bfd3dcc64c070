layout(location = 0) flat in vec2 head;
layout(location = 1) flat in vec2 tail;
layout(location = 2) flat in float radius;
layout(location = 3) flat in vec3 light;
layout(location = 4) flat in uint number;

layout(location = 0) out vec4 pixel;

// The share of the spark's light that reaches this pixel. It falls toward the tail and the sides.
float glow() {
    vec2 streak = head - tail;
    vec2 fromTail = gl_FragCoord.xy - tail;
    float along = clamp(dot(fromTail, streak) / max(dot(streak, streak), 1e-6), 0.0, 1.0);
    float nearness = 1.0 - smoothstep(0.0, radius, distance(fromTail, along * streak));
    return nearness * mix(0.08, 1.0, along * along);
}
