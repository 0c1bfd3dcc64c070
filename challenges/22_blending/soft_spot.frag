#version 450
#extension GL_GOOGLE_include_directive : require
#include "17_uniform_buffers/surface.glsl"

layout(location = 0) out vec4 pixel;

// A disk that fades out toward its rim, premultiplied.
void main() {
    float alpha = object.color.a * (1.0 - smoothstep(0.3, 0.5, distance(uv, vec2(0.5))));
    pixel = vec4(alpha * object.color.rgb, alpha);
}
