#version 450

layout(push_constant) uniform Rings {
    uvec2 size;
    uint phase;
};

layout(set = 0, binding = 0, std430) readonly buffer Coverage {
    uint coverage[];
};

layout(location = 0) out vec4 pixel;

void main() {
    uvec2 at = uvec2(gl_FragCoord.xy);
    float share = float(coverage[at.y * size.x + at.x]) / 16.0;
    pixel = vec4(mix(vec3(0.01, 0.02, 0.12), vec3(0.95, 0.6, 0.1), share), 1.0);
}
