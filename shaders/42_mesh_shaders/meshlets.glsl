// What the task shader and the mesh shader share. The numbers and structs are those of the chapter's headers.
#include "41_gpu_driven/scene.glsl"

const uint mostMeshletVertices = 64;
const uint mostMeshletTriangles = 124;
const uint meshletsPerTask = 32;
const uint paletteSize = 16;

struct Meshlet {
    vec3 center;
    float radius;
    vec3 coneAxis;
    float coneCutoff;
    uint firstVertex;
    uint vertexCount;
    uint firstTriangle;
    uint triangleCount;
};

layout(set = 0, binding = 1, std430) readonly buffer Meshlets {
    Meshlet meshlets[];
};

layout(set = 0, binding = 6, std140) uniform Cameras {
    SceneView view;
    SceneView cullingView;
    bool cullByFrustum;
    bool cullByCone;
};

// [begin payload]
struct Payload {
    PlacedObject object;
    // Mesh workgroup N draws the meshlet whose index is in element N.
    uint kept[meshletsPerTask];
};

taskPayloadSharedEXT Payload payload;
// [end payload]
