// What both ways of tracing share: the scene, the camera and the light.

// [begin scene]
struct Thing {
    vec3 color;
    // Where its shape's normals start.
    uint firstTriangle;
};

layout(set = 0, binding = 0) uniform accelerationStructureEXT scene;
layout(set = 0, binding = 1, rgba16f) uniform writeonly image2D canvas;
layout(set = 0, binding = 2, std430) readonly buffer Things { Thing things[]; };
layout(set = 0, binding = 3, std430) readonly buffer Normals { vec4 normals[]; };
// [end scene]

layout(push_constant) uniform Camera {
    mat4 clipToWorld;
    vec3 eye;
    bool shadows;
    uint bounces;
};

const vec3 toSun = vec3(-2.0, 6.0, 3.0) / 7.0;
const float farthest = 1000.0;
// A ray starts a little off its surface, or rounding would have it hit that again.
const float clearance = 0.001;

// [begin path]
// A ray, and what has come of it so far.
struct Path {
    vec3 origin;
    vec3 direction;
    // The share of light that the mirrors so far have let through.
    vec3 share;
    vec3 light;
    // What is added if its end turns out to see the sun.
    vec3 fromSun;
    bool ended;
};
// [end path]

Path startPath(uvec2 pixel) {
    vec4 far = clipToWorld * vec4(2.0 * (vec2(pixel) + 0.5) / imageSize(canvas) - 1.0, 0.5, 1.0);
    return Path(eye, normalize(far.xyz), vec3(1.0), vec3(0.0), vec3(0.0), false);
}

void storeLight(uvec2 pixel, Path path, bool sunlit) {
    imageStore(canvas, ivec2(pixel), vec4(path.light + (sunlit ? path.fromSun : vec3(0.0)), 1.0));
}

// [begin surface]
// Moves the path to where it hit, and gives the normal there.
vec3 arrive(inout Path path, float traveled, uint thing, uint triangle, mat4x3 worldToObject) {
    // Multiplying from this side applies the transpose, which is chapter 24's rule for normals.
    vec3 normal = normalize(normals[things[thing].firstTriangle + triangle].xyz * mat3(worldToObject));
    path.origin += traveled * path.direction + clearance * normal;
    return normal;
}

void endInSky(inout Path path) {
    path.light = path.share * mix(vec3(0.7, 0.8, 0.9), vec3(0.1, 0.3, 0.8), sqrt(abs(path.direction.y)));
    path.ended = true;
}

void endOnMatte(inout Path path, uint thing, vec3 normal) {
    path.light = 0.2 * path.share * things[thing].color;
    path.fromSun = 0.8 * path.share * things[thing].color * max(dot(normal, toSun), 0.0);
    path.ended = true;
}

void bounce(inout Path path, uint thing, vec3 normal) {
    path.direction = reflect(path.direction, normal);
    path.share *= things[thing].color;
}
// [end surface]
