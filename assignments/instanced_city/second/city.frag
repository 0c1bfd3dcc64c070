#version 450

layout(location = 0) flat in vec3 paint;
layout(location = 1) flat in uint lights;
// The brief's a and b. Both are 0 on a roof, which so has no windows.
layout(location = 2) in vec2 grid;

layout(location = 0) out vec4 color;

void main() {
    color = vec4(paint, 1);
    if (all(lessThan(abs(fract(grid) - 0.5), vec2(0.25)))) {
        bool lit = bitfieldExtract(lights, 3 * int(grid.y) + int(grid.x), 1) != 0;
        color.rgb = lit ? vec3(1, 0.75, 0.3) : vec3(0.02, 0.03, 0.06);
    }
}
