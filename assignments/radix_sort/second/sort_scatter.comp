#version 450

layout(local_size_x = 128) in;

layout(binding = 0, std430) buffer Keys { uint keys[]; };
layout(binding = 1, std430) buffer Pairs { uvec2 pairs[]; };
layout(binding = 2, std430) buffer Table { uint table[]; };
layout(push_constant) uniform Constants { uint pass; uint count; };
layout(binding = 3, std430) buffer Values { uint values[]; };
shared uint masks[256];
shared uint next[64];

void main() {
    uint block = gl_WorkGroupID.y, self = gl_LocalInvocationIndex;
    if (self < 64) next[self] = table[self * gl_NumWorkGroups.y + block];
    masks[self] = 0;
    masks[self + 128] = 0;
    for (uint turn = 0; turn < 6; ++turn) {
        barrier();
        uint i = block * 768 + turn * 128 + self;
        uvec2 pair = uvec2(0);
        if (i < count) pair = pass % 2 == 0 ? uvec2(keys[i], values[i]) : pairs[i];
        uint digit = pair.x >> 6 * pass & 63, bit = 1u << self % 32;
        if (i < count) atomicOr(masks[digit * 4 + self / 32], bit);
        barrier();
        if (i < count) {
            uint to = next[digit] + bitCount(masks[digit * 4 + self / 32] & (bit - 1));
            for (uint w = 0; w < self / 32; ++w) to += bitCount(masks[digit * 4 + w]);
            if (pass % 2 == 0) { pairs[to] = pair; } else { keys[to] = pair.x; values[to] = pair.y; }
        }
        barrier();
        if (self < 64) {
            for (uint w = 0; w < 4; ++w) { next[self] += bitCount(masks[self * 4 + w]); masks[self * 4 + w] = 0; }
        }
    }
}
