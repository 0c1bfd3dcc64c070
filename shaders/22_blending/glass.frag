#version 450
#extension GL_GOOGLE_include_directive : require
#include "22_blending/pane.glsl"

layout(location = 0) out vec4 pixel;

void main() {
    pixel = paneHere();
}
