// What the vertex shader and the compute shader share. Each defines POSE_SET before it includes this.

// [begin buffers]
struct MorphDelta {
    vec3 position;
    uint target;
    vec3 normal;
};

// The CPU writes this for each frame. Only a block's last array can have no fixed length.
layout(set = POSE_SET, binding = 0, std430) readonly buffer Pose {
    float morphWeights[4096];
    mat4 jointMatrices[];
};
layout(set = POSE_SET, binding = 1, std430) readonly buffer Deltas {
    MorphDelta deltas[];
};

struct Surface {
    vec3 position;
    vec3 normal;
};
// [end buffers]

// [begin morph]
Surface morph(Surface surface, uint firstDelta, uint deltaCount) {
    for (uint index = firstDelta; index < firstDelta + deltaCount; ++index) {
        MorphDelta delta = deltas[index];
        surface.position += morphWeights[delta.target] * delta.position;
        surface.normal += morphWeights[delta.target] * delta.normal;
    }
    return surface;
}
// [end morph]

// The normal matrix, as normalMatrix() makes it in chapter 24. Unlike an inverse, this exists for a scale of
// 0 too, which is how animations hide things. The result has a length of 1, or is zero.
vec3 transformNormal(mat3 matrix, vec3 normal) {
    mat3 cofactors = mat3(cross(matrix[1], matrix[2]), cross(matrix[2], matrix[0]), cross(matrix[0], matrix[1]));
    vec3 result = sign(dot(matrix[0], cofactors[0])) * (cofactors * normal);
    return dot(result, result) > 0.0 ? normalize(result) : vec3(0.0);
}

// [begin transform]
Surface transformSurface(mat4 matrix, Surface surface) {
    return Surface((matrix * vec4(surface.position, 1.0)).xyz, transformNormal(mat3(matrix), surface.normal));
}
// [end transform]
