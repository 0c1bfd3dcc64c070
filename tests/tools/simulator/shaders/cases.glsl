// A line that begins with `case` is a test. Its comment has two numbers, and then a finding's id and some of its
// words. With the first number as `x` and `n` the shader is right. With the second it has that finding, at
// that line. Where the id is `none`, it is right with both.
#extension GL_EXT_nonuniform_qualifier : require

layout(push_constant) uniform Push {
    float x;
    int n;
    float neverPushed;
};

// Only the first two are written.
layout(binding = 1) uniform sampler2D textures[3];
