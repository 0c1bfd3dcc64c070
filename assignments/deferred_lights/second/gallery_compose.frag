#version 450

layout(push_constant) uniform Constants {
    layout(offset = 72) float ambient;
};
layout(input_attachment_index = 0, set = 3, binding = 0) uniform subpassInput highlight;
layout(input_attachment_index = 1, set = 3, binding = 1) uniform subpassInput diffuse;
layout(input_attachment_index = 2, set = 3, binding = 2) uniform subpassInput paint;

layout(location = 0) out vec4 result;

void main() {
    result = subpassLoad(paint) * (ambient + subpassLoad(diffuse)) + subpassLoad(paint).a * subpassLoad(highlight);
    result = vec4(1 - 1 / (1 + result.rgb), 1);
}
