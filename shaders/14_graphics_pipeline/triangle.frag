#version 450

// [begin shader]
// A mix of the three corners' colors, weighted by where in the triangle this fragment lies.
layout(location = 0) in vec3 color;

layout(location = 0) out vec4 pixel;

void main() {
    pixel = vec4(color, 1.0);
}
// [end shader]
