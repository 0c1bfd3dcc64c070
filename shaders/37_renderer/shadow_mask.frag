#version 450
#extension GL_GOOGLE_include_directive : require
#include "24_models/material.glsl"

// The sun shines through the holes of a material with an alpha mask. Other casters need no fragment shader.
void main() {
    if (baseColor().a < material.alphaCutoff) {
        discard;
    }
}
