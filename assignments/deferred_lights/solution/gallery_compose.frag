#version 450

// [begin interface]
layout(set = 2, binding = 0) uniform Lighting {
    layout(offset = 72) float ambient;
};
layout(input_attachment_index = 0, set = 3, binding = 0) uniform subpassInput albedo;
layout(input_attachment_index = 1, set = 3, binding = 1) uniform subpassInput diffuse;
layout(input_attachment_index = 2, set = 3, binding = 2) uniform subpassInput highlight;

layout(location = 0) out vec4 pixel;
// [end interface]

void main() {
    // [begin compose]
    const vec4 surface = subpassLoad(albedo);
    const vec3 light = surface.rgb * (ambient + subpassLoad(diffuse).rgb) + surface.a * subpassLoad(highlight).rgb;
    pixel = vec4(light / (1 + light), 1);
    // [end compose]
}
