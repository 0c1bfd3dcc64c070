#version 450

struct Plank {
    mat4 cubeToWorld;
    vec3 color;
    uint room;
};

// [begin interface]
layout(local_size_x = 64) in;

struct Rectangle {
    vec2 low;
    vec2 high;
};

layout(binding = 0, std430) readonly buffer Planks {
    Plank planks[];
};

layout(binding = 1, std430) readonly buffer Rectangles {
    Rectangle rectangles[];
};

layout(binding = 2, std430) buffer DrawList {
    uint count;
    uint indices[];
} list;

layout(push_constant) uniform Constants {
    mat4 worldToClip;
};
// [end interface]

// [begin cull]
// Whether all eight corners are on the plane's negative side. The plane is in clip space.
bool isOutside(mat4 cubeToWorld, vec4 plane) {
    vec4 inWorld = plane * worldToClip;
    vec4 inCube = inWorld * cubeToWorld;
    // The cube's center has the value inCube.w, and its farthest corner has this much more.
    float reach = dot(abs(inCube.xyz), vec3(0.5));
    return inCube.w + reach < 0.0;
}

void main() {
    uint index = gl_GlobalInvocationID.x;
    if (index >= planks.length()) {
        return;
    }
    Rectangle seen = rectangles[planks[index].room];
    if (seen.low.x >= seen.high.x) {
        return;
    }
    mat4 cubeToWorld = planks[index].cubeToWorld;
    if (isOutside(cubeToWorld, vec4(1.0, 0.0, 0.0, -seen.low.x)) ||
        isOutside(cubeToWorld, vec4(-1.0, 0.0, 0.0, seen.high.x)) ||
        isOutside(cubeToWorld, vec4(0.0, 1.0, 0.0, -seen.low.y)) ||
        isOutside(cubeToWorld, vec4(0.0, -1.0, 0.0, seen.high.y))) {
        return;
    }
    list.indices[atomicAdd(list.count, 1u)] = index;
}
// [end cull]
