// What the blocks' three fragment shaders share.
layout(set = 1, binding = 0) uniform sampler textureSampler;

layout(location = 0) in vec2 uv;
layout(location = 1) flat in vec3 light;
layout(location = 2) flat in uint pictureNumber;

layout(location = 0) out vec4 pixel;
