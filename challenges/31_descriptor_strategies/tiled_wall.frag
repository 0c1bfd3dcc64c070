#version 450
#extension GL_EXT_samplerless_texture_functions : require

layout(set = 0, binding = 0) uniform texture2D picture;

layout(location = 0) out vec4 pixel;

void main() {
    // A tile has 13x13 texels, and each covers 4x4 pixels.
    pixel = texelFetch(picture, ivec2(gl_FragCoord.xy) / 4 % 13, 0);
}
