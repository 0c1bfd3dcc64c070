#version 450

// With 0, this is the general shader, which takes the number from the push constants.
layout(constant_id = 0) const uint fixedPetals = 0;

layout(push_constant) uniform Flower {
    vec2 center;
    float radius;
    float seconds;
    uint anyPetals;
};

layout(location = 0) out vec4 pixel;

void main() {
    float petals = fixedPetals == 0 ? anyPetals : fixedPetals;
    vec2 at = (gl_FragCoord.xy - center) / radius;
    float reach = 0.65 + 0.3 * cos(petals * (atan(at.y, at.x + 1e-6) + 0.5 * seconds));
    vec3 color = fixedPetals == 0 ? vec3(0.5) : 0.55 + 0.45 * cos(petals + 2.0 * length(at) + vec3(0.0, 2.0, 4.0));
    pixel = vec4(mix(color * color, vec3(0.02), smoothstep(reach - 0.05, reach, length(at))), 1.0);
}
