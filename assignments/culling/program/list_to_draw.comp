#version 450
// Turns the list's count into the instance count of an indirect draw.

layout(local_size_x = 1) in;

layout(binding = 0, std430) readonly buffer DrawList {
    uint count;
    uint indices[];
} list;

// The start of a VkDrawIndexedIndirectCommand.
layout(binding = 1, std430) writeonly buffer Command {
    uint indexCount;
    uint instanceCount;
} command;

void main() {
    // A wrong count must not start billions of instances.
    command.instanceCount = min(list.count, uint(list.indices.length()));
}
