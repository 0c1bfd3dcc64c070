#version 450

layout(local_size_x = 64) in;

// The center in xyz, and the radius in w.
layout(set = 0, binding = 0, std430) readonly buffer Spheres { vec4 spheres[]; };
layout(set = 0, binding = 1, std430) buffer List {
    uint count;
    uint casters[];
};

layout(push_constant) uniform Constants {
    // The camera's. It may be a perspective or an orthographic projection.
    mat4 worldToClip;
    vec3 shadow;
    uint sphereCount;
    uint capacity;
};

bool reachesFrustum(vec3 center, float radius) {
    // [begin sweep]
    mat4 rows = transpose(worldToClip);
    vec4 planes[6] = vec4[](rows[3] + rows[0], rows[3] - rows[0], rows[3] + rows[1], rows[3] - rows[1],
                            rows[2], rows[3] - rows[2]);
    // The range of t that the planes so far allow.
    float enters = 0.0;
    float leaves = 1.0;
    for (int i = 0; i < 6; ++i) {
        // How far the sphere reaches past the plane to its inner side, at t = 0 and at t = 1.
        float atStart = dot(planes[i], vec4(center, 1.0)) + radius * length(planes[i].xyz);
        float atEnd = atStart + dot(planes[i].xyz, shadow);
        if (atStart < 0.0 && atEnd < 0.0) {
            return false;
        }
        // Only where the signs differ is there a crossing, and then the divisor is not 0.
        if (atStart < 0.0) {
            enters = max(enters, atStart / (atStart - atEnd));
        } else if (atEnd < 0.0) {
            leaves = min(leaves, atStart / (atStart - atEnd));
        }
    }
    return enters <= leaves;
    // [end sweep]
}

void append(uint object) {
    // [begin append]
    uint place = atomicAdd(count, 1);
    if (place < capacity) {
        casters[place] = object;
    } else {
        // The count never falls below the capacity again, so no place is given out twice.
        atomicMin(count, capacity);
    }
    // [end append]
}

void main() {
    uint index = gl_GlobalInvocationID.x;
    if (index < sphereCount && reachesFrustum(spheres[index].xyz, spheres[index].w)) {
        append(index);
    }
}
