#version 450
#extension GL_GOOGLE_include_directive : require
#include "27_storage_buffers/spark.glsl"
#include "27_storage_buffers/spark_view.glsl"

// [begin buffers]
layout(set = 0, binding = 0, std430) readonly buffer Sparks {
    Spark sparks[];
};

layout(set = 0, binding = 1, std430) readonly buffer List {
    uint command[4];
    uint living[];
};

layout(set = 1, binding = 0) uniform textureBuffer palette;
// [end buffers]

// The streak's ends and half of its width, in pixels.
layout(location = 0) flat out vec2 head;
layout(location = 1) flat out vec2 tail;
layout(location = 2) flat out float radius;
layout(location = 3) flat out vec3 light;
layout(location = 4) flat out uint number;

vec2 toPixels(vec4 clip) {
    return (0.5 + 0.5 * clip.xy / clip.w) * frameSize;
}

// One corner of a rectangle around the streak, with half a pixel to spare.
vec2 corner() {
    vec2 along = distance(head, tail) > 0.001 ? normalize(head - tail) : vec2(1.0, 0.0);
    vec2 across = vec2(-along.y, along.x) * (gl_VertexIndex % 2 == 0 ? 1.0 : -1.0);
    float reach = radius + 0.5;
    return gl_VertexIndex < 2 ? head + reach * (across + along) : tail + reach * (across - along);
}

void main() {
    // [begin fetch]
    number = living[gl_InstanceIndex];
    Spark spark = sparks[number];
    vec3 color = texelFetch(palette, int(Shell(spark.shell).color)).rgb;
    // [end fetch]

    // It starts white-hot, and fades to nothing.
    float spent = spark.age / spark.life;
    light = mix(color, vec3(1.0), exp(-5.0 * spark.age)) * (1.0 - spent * spent);

    vec4 front = worldToClip * vec4(spark.position, 1.0);
    vec4 back = worldToClip * vec4(spark.position - 0.5 * spark.age * spark.velocity, 1.0);
    if (min(front.w, back.w) < 0.5) {
        // The spark is at or behind the camera. With all four corners in one place, nothing is drawn.
        gl_Position = vec4(0.0, 0.0, 0.0, 1.0);
        return;
    }
    head = toPixels(front);
    tail = toPixels(back);
    radius = 0.7 + 0.035 * min(frameSize.x, frameSize.y) / front.w;
    gl_Position = vec4(2.0 * corner() / frameSize - 1.0, 0.0, 1.0);
}
