#version 450
#extension GL_GOOGLE_include_directive : require
#include "27_storage_buffers/spark.glsl"

layout(local_size_x = 64) in;

layout(push_constant) uniform Step {
    float elapsed;
};

// [begin buffers]
layout(set = 0, binding = 0, std430) buffer Sparks {
    Spark sparks[];
};

layout(set = 0, binding = 1, std430) buffer List {
    // These four are a VkDrawIndirectCommand.
    uint vertexCount;
    uint instanceCount;
    uint firstVertex;
    uint firstInstance;
    uint living[];
};
// [end buffers]

// From one burst of a shell to its next, in seconds.
const float period = 4.0;
const float drag = 1.2;
const vec3 gravity = vec3(0.0, -0.5, 0.0);

// Solves the motion under gravity and drag exactly, so the result does not depend on the size of the time
// step.
void fly(inout Spark spark, float seconds) {
    vec3 sinking = gravity / drag;
    vec3 extra = spark.velocity - sinking;
    float kept = exp(-drag * seconds);
    spark.position += sinking * seconds + extra * (1.0 - kept) / drag;
    spark.velocity = sinking + extra * kept;
}

// [begin move]
void move(inout Spark spark) {
    spark.age += elapsed;
    float flight = elapsed;
    if (spark.age >= period) {
        spark.age = mod(spark.age, period);
        spark.position = Shell(spark.shell).center;
        spark.velocity = spark.launch;
        flight = spark.age;
    }
    fly(spark, flight);
}
// [end move]

// [begin main]
void main() {
    uint number = gl_GlobalInvocationID.x;
    if (number >= sparks.length()) {
        return;
    }
    Spark spark = sparks[number];
    move(spark);
    sparks[number] = spark;

    if (spark.age < spark.life) {
        uint place = atomicAdd(instanceCount, 1);
        living[place] = number;
    }
}
// [end main]
