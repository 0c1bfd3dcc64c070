// Only for rewrite_test.cpp: a stage whose outputs belong to all of its invocations.
#version 460

layout(vertices = 3) out;
layout(location = 0) in float given[];
layout(location = 0) out float roots[];

void main() {
    roots[gl_InvocationID] = sqrt(given[gl_InvocationID]);
    gl_out[gl_InvocationID].gl_Position = gl_in[gl_InvocationID].gl_Position / given[0];
    gl_TessLevelOuter[gl_InvocationID] = log2(given[1]);
    gl_TessLevelInner[0] = 1;
}
