#version 450

layout(local_size_x = 128) in;

layout(binding = 0, std430) buffer Keys { uint keys[]; };
layout(binding = 1, std430) buffer Pairs { uvec2 pairs[]; };
layout(binding = 2, std430) buffer Table { uint table[]; };
layout(push_constant) uniform Constants { uint pass; uint count; };

void main() {
    uint block = gl_WorkGroupID.y;
    for (uint i = block * 768 + gl_LocalInvocationIndex; i < min(count, block * 768 + 768); i += 128) {
        uint key = pass % 2 == 0 ? keys[i] : pairs[i].x;
        atomicAdd(table[(key >> 6 * pass & 63) * gl_NumWorkGroups.y + block], 1);
    }
}
