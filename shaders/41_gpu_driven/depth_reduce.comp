#version 450
#extension GL_EXT_samplerless_texture_functions : require

layout(local_size_x = 8, local_size_y = 8) in;

// The depth buffer, or the level before the target.
layout(set = 0, binding = 0) uniform texture2D source;
layout(set = 0, binding = 1, r32f) uniform writeonly image2D target;

void main() {
    // [begin reduce]
    ivec2 texel = ivec2(gl_GlobalInvocationID.xy);
    if (any(greaterThanEqual(texel, imageSize(target)))) {
        return;
    }
    ivec2 last = textureSize(source, 0) - 1;
    // Depth is reversed, so the farthest is the smallest.
    float farthest = 1.0;
    for (int corner = 0; corner < 4; ++corner) {
        ivec2 covered = min(2 * texel + ivec2(corner & 1, corner >> 1), last);
        farthest = min(farthest, texelFetch(source, covered, 0).r);
    }
    imageStore(target, texel, vec4(farthest));
    // [end reduce]
}
