#version 450
#extension GL_GOOGLE_include_directive : require
// [begin shader]
#extension GL_EXT_debug_printf : require
#include "35_profiling/mist.glsl"

void main() {
    float thickness = thicknessAt(gl_FragCoord.xy / size);
    // Without the `if`, every pixel of every frame would print.
    if (ivec2(gl_FragCoord.xy) == ivec2(size) / 2) {
        debugPrintfEXT("at %.1v2f the mist is %f thick\n", gl_FragCoord.xy, thickness);
    }
    pixel = premultiplied(thickness);
}
// [end shader]
