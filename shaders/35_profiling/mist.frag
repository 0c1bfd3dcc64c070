#version 450
#extension GL_GOOGLE_include_directive : require
#include "35_profiling/mist.glsl"

void main() {
    pixel = premultiplied(thicknessAt(gl_FragCoord.xy / size));
}
