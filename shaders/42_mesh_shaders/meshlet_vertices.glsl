// What a mesh shader reads, and the vertices that it writes for chapter 41's forest.frag.
#include "42_mesh_shaders/meshlets.glsl"

// A vec3 would be padded to 16 bytes, and the C++ struct has no padding.
struct SceneVertex {
    float x, y, z;
    float normalX, normalY, normalZ;
    vec2 uv;
};

layout(set = 0, binding = 2, std430) readonly buffer VertexIndices {
    uint vertexIndices[];
};
layout(set = 0, binding = 3, std430) readonly buffer Triangles {
    uint triangles[];
};
layout(set = 0, binding = 4, std430) readonly buffer Vertices {
    SceneVertex vertices[];
};

// [begin outputs]
layout(triangles, max_vertices = mostMeshletVertices, max_primitives = mostMeshletTriangles) out;

layout(location = 0) out vec3 worldNormal[];
layout(location = 1) out vec2 textureUv[];
layout(location = 2) out vec3 fromEye[];
layout(location = 3) flat out uint textureIndex[];
layout(location = 4) flat out vec4 tint[];

// Writes every output of the meshlet's vertex number `local`. Returns its position in the world.
vec3 writeVertex(uint local, SceneVertex vertex, uint meshletIndex) {
    vec3 world = placeInWorld(payload.object, vec3(vertex.x, vertex.y, vertex.z));
    gl_MeshVerticesEXT[local].gl_Position = view.worldToClip * vec4(world, 1.0);
    worldNormal[local] = rotateToWorld(payload.object, vec3(vertex.normalX, vertex.normalY, vertex.normalZ));
    textureUv[local] = vertex.uv;
    fromEye[local] = world - view.eye;
    textureIndex[local] = meshletIndex % paletteSize;
    tint[local] = vec4(0.0);
    return world;
}
// [end outputs]
