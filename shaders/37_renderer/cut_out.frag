#version 450
#extension GL_GOOGLE_include_directive : require
#include "37_renderer/finish.glsl"

// The sun shines through the holes in a leaf. A solid thing needs no fragment shader for its shadow.
void main() {
    if (baseColor().a < material.cutoff) {
        discard;
    }
}
