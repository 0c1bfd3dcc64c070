#version 450

struct Plank {
    mat4 cubeToWorld;
    vec3 color;
    uint room;
};

layout(local_size_x = 96) in;
layout(binding = 0, std430) readonly buffer Planks { Plank planks[]; };
layout(binding = 1, std430) readonly buffer Rects { vec4 rects[]; };
layout(binding = 2, std430) buffer List { uint listed; uint list[]; };
layout(push_constant) uniform Constants { mat4 worldToClip; uint count; };
shared uint groupListed;
shared uint base;

bool reaches(vec4 plane, mat4 m) {
    vec4 d = plane * m;
    return d.w + 0.5 * (abs(d.x) + abs(d.y) + abs(d.z)) >= 0.0;
}
bool seen(uint index) {
    mat4 m = worldToClip * planks[index].cubeToWorld;
    for (uint i = 0; i < 6; ++i) {
        vec4 r = rects[planks[index].room * 6 + i];
        if (r.x < r.z && reaches(vec4(1, 0, 0, -r.x), m) && reaches(vec4(-1, 0, 0, r.z), m) &&
            reaches(vec4(0, 1, 0, -r.y), m) && reaches(vec4(0, -1, 0, r.w), m)) return true;
    }
    return false;
}
void main() {
    for (uint first = gl_WorkGroupID.x * 96; first < count; first += gl_NumWorkGroups.x * 96) {
        if (gl_LocalInvocationIndex == 0) groupListed = 0;
        barrier();
        uint at = first + gl_LocalInvocationIndex;
        bool keep = at < count && seen(count - 1 - at);
        uint place = keep ? atomicAdd(groupListed, 1) : 0;
        barrier();
        if (gl_LocalInvocationIndex == 0) base = atomicAdd(listed, groupListed);
        barrier();
        if (keep) list[base + place] = count - 1 - at;
    }
}
