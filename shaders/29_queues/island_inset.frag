#version 450

layout(set = 0, binding = 0) uniform sampler2D map;

layout(push_constant) uniform Inset {
    // The corner and the side are in pixels.
    vec2 corner;
    vec2 towardEye;
    float side;
} inset;

layout(location = 0) out vec4 pixel;

void main() {
    vec2 uv = (gl_FragCoord.xy - inset.corner) / inset.side;
    vec3 light = texture(map, uv).rgb;

    // A dot shows which side the camera looks from.
    float onDot = 1.0 - smoothstep(0.025, 0.035, distance(uv, 0.5 + 0.43 * inset.towardEye));
    light = mix(light, vec3(1.0, 0.25, 0.02), onDot);
    bool onBorder = max(abs(uv.x - 0.5), abs(uv.y - 0.5)) > 0.485;
    pixel = vec4(onBorder ? vec3(0.8) : light, 1.0);
}
