#version 450

// [begin interface]
layout(location = 0) flat in vec3 faceColor;
layout(location = 1) in vec2 amongWindows;
layout(location = 2) flat in uint lights;

layout(location = 0) out vec4 color;
// [end interface]

void main() {
    // [begin paint]
    color = vec4(faceColor, 1);
    if (all(lessThan(abs(fract(amongWindows) - 0.5), vec2(0.25)))) {
        const uvec2 window = uvec2(amongWindows);
        const bool lit = (lights >> (3 * window.y + window.x) & 1) == 1;
        color.rgb = lit ? vec3(1, 0.75, 0.3) : vec3(0.02, 0.03, 0.06);
    }
    // [end paint]
}
