#version 450
#extension GL_GOOGLE_include_directive : require
#include "27_storage_buffers/spark_glow.glsl"

void main() {
    pixel = vec4(glow() * light, 0.0);
}
