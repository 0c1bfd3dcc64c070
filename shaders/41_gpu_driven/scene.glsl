// The structs of scene.hpp, scene_view.hpp and draw_list.hpp.

const uint mostLods = 4;

struct Lod {
    uint firstIndex;
    uint indexCount;
    int vertexOffset;
    float error;
};

struct SceneMesh {
    vec3 center;
    float radius;
    vec3 halfSize;
    uint lodCount;
    Lod lods[mostLods];
};

struct PlacedObject {
    vec3 position;
    float scale;
    vec2 rotation;
    uint mesh;
    uint texture;
};

struct SceneView {
    mat4 worldToClip;
    vec3 eye;
    float pixelsPerUnit;
};

struct Batch {
    uint firstInstance;
    uint instanceCount;
};

vec3 rotateToWorld(PlacedObject object, vec3 v) {
    float c = object.rotation.x;
    float s = object.rotation.y;
    return vec3(c * v.x + s * v.z, v.y, c * v.z - s * v.x);
}

vec3 placeInWorld(PlacedObject object, vec3 point) {
    return object.position + object.scale * rotateToWorld(object, point);
}
