#version 450
// Appends the planks of one room that one rectangle shows, unless an earlier dispatch has done so.

layout(local_size_x = 128) in;

struct Plank {
    mat4 model;
    vec3 color;
    uint room;
};

layout(binding = 0) buffer Output { uint total; uint drawn[]; };
layout(binding = 1) buffer Marks { uint marks[]; };
layout(binding = 2) readonly buffer Input { Plank planks[]; };

layout(push_constant) uniform Pass {
    mat4 worldToClip;
    vec4 bounds;
    uint room;
    uint plankCount;
} pass;

void main() {
    uint id = gl_GlobalInvocationID.x;
    if (id >= pass.plankCount || planks[id].room != pass.room || marks[id] != 0u) {
        return;
    }
    // A bit stays set while every corner is outside that side.
    uint outside = 31u;
    for (int corner = 0; corner < 8; ++corner) {
        vec3 local = vec3(corner & 1, (corner >> 1) & 1, corner >> 2) - 0.5;
        vec4 clip = pass.worldToClip * (planks[id].model * vec4(local, 1.0));
        vec4 edges = pass.bounds * clip.w;
        outside &= uint(clip.x < edges.x) | uint(clip.y < edges.y) << 1 | uint(clip.x > edges.z) << 2 |
                   uint(clip.y > edges.w) << 3 | uint(clip.z < 0.0) << 4;
    }
    if (outside == 0u) {
        marks[id] = 1u;
        drawn[atomicAdd(total, 1u)] = id;
    }
}
