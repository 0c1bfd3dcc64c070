#version 450

layout(local_size_x = 64) in;

layout(set = 0, binding = 0) readonly buffer Input {
    uint numbers[];
};
layout(set = 0, binding = 1) writeonly buffer Output {
    uint steps[];
};

void main() {
    // The last workgroup has more invocations than there are numbers left.
    const uint index = gl_GlobalInvocationID.x;
    if (index >= numbers.length()) {
        return;
    }
    uint number = numbers[index];
    uint count = 0;
    while (number > 1) {
        number = number % 2 == 0 ? number / 2 : 3 * number + 1;
        ++count;
    }
    steps[index] = count;
}
