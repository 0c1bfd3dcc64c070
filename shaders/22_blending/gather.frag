#version 450
#extension GL_GOOGLE_include_directive : require
#include "22_blending/pane.glsl"

// [begin shader]
// Location 0 is the frame, which this pipeline leaves alone.
layout(location = 1) out vec4 accumulation;
layout(location = 2) out vec4 revealage;

void main() {
    accumulation = paneHere();
    revealage = vec4(1.0 - accumulation.a);
}
// [end shader]
