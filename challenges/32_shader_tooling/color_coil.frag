#version 450

layout(set = 0, binding = 0, std140) uniform Coil {
    float zoom;
    float arms;
} coil;

layout(set = 2, binding = 1, std140) uniform Palette {
    vec4 phases;
} palette;

layout(push_constant) uniform Time {
    layout(offset = 8) float seconds;
} time;

layout(location = 0) in vec2 place;

layout(location = 0) out vec4 pixel;

void main() {
    float angle = coil.arms * atan(place.y, place.x + 1e-6) + length(place) - time.seconds;
    vec3 color = 0.5 + 0.5 * cos(angle + palette.phases.rgb);
    pixel = vec4(color * color * min(length(place) / coil.zoom, 1.0), 1.0);
}
