#version 450
#extension GL_GOOGLE_include_directive : require
#include "17_uniform_buffers/surface.glsl"

// [begin shader]
layout(location = 0) out vec4 light;
layout(location = 1) out vec4 albedo;
layout(location = 2) out vec4 normal;
layout(location = 3) out float depthCopy;

void main() {
    light = vec4(object.color.a * object.color.rgb, 1.0);
    albedo = vec4(object.color.rgb, 1.0);
    normal = vec4(0.5 + 0.5 * normalize(worldNormal), 0.0);
    // This is the value that the depth test uses.
    depthCopy = gl_FragCoord.z;
}
// [end shader]
