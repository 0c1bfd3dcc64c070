#version 450

// [begin interface]
layout(location = 0) in vec3 place;
layout(location = 1) in float shade;
layout(location = 2) in vec2 cornerOnWall;
layout(location = 3) in vec2 lot;
layout(location = 4) in vec2 footprint;
layout(location = 5) in vec2 heights; // of the walls and of the roof
layout(location = 6) in vec3 color;
layout(location = 7) in uvec2 floorsAndLights;

layout(push_constant) uniform View {
    vec2 center;
    vec2 scale;
} view;

layout(location = 0) flat out vec3 faceColor;
layout(location = 1) out vec2 amongWindows;
layout(location = 2) flat out uint lights;
// [end interface]

void main() {
    // [begin project]
    const vec2 ground = lot + footprint * place.xz;
    const float y = heights.x * min(place.y, 1) + heights.y * max(place.y - 1, 0);
    const vec2 uv = vec2(ground.x - ground.y, (ground.x + ground.y) / 2 - y);
    gl_Position = vec4((uv - view.center) * view.scale, 0, 1);

    faceColor = shade * color;
    amongWindows = cornerOnWall * vec2(3, floorsAndLights.x);
    lights = floorsAndLights.y;
    // [end project]
}
