#version 450

layout(push_constant) uniform Day {
    vec2 size;
    float brightness;
};

layout(location = 0) out vec4 pixel;

void main() {
    vec2 at = (gl_FragCoord.xy - 0.5 * size) / size.y;
    vec3 light = mix(vec3(0.2, 0.5, 1.5), vec3(3.0, 1.6, 0.7), at.y + 0.5);
    light += vec3(2.0, 1.5, 0.8) / (0.1 + 300.0 * dot(at - vec2(0.3, -0.2), at - vec2(0.3, -0.2)));
    for (int hill = 1; hill <= 3; ++hill) {
        float top = 0.12 * hill - 0.1 + 0.06 * sin((3.0 + hill) * at.x + 2.0 * hill);
        light = mix(light, vec3(0.5, 0.9, 0.6) / (hill * hill), smoothstep(top, top + 0.01, at.y));
    }
    pixel = vec4(brightness * light, 1.0);
}
