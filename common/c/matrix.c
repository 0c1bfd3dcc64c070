#include "common/c/matrix.h"

#include <math.h>

float radians(float degrees) {
    return degrees * 0.017453292519943295f;
}

float dot(Vec3 a, Vec3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

Vec3 cross(Vec3 a, Vec3 b) {
    return (Vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

Vec3 addScaled(Vec3 start, float factor, Vec3 step) {
    return (Vec3){start.x + factor * step.x, start.y + factor * step.y, start.z + factor * step.z};
}

Vec3 normalize(Vec3 vector) {
    const float scale = 1 / sqrtf(dot(vector, vector));
    return (Vec3){scale * vector.x, scale * vector.y, scale * vector.z};
}

Mat4 multiply(Mat4 second, Mat4 first) {
    Mat4 product = {0};
    for (int column = 0; column < 4; ++column) {
        for (int row = 0; row < 4; ++row) {
            for (int term = 0; term < 4; ++term) {
                product.at[column][row] += second.at[term][row] * first.at[column][term];
            }
        }
    }
    return product;
}

Mat4 translation(Vec3 offset) {
    return (Mat4){{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {offset.x, offset.y, offset.z, 1}}};
}

Mat4 scaling(Vec3 factors) {
    return (Mat4){{{factors.x, 0, 0, 0}, {0, factors.y, 0, 0}, {0, 0, factors.z, 0}, {0, 0, 0, 1}}};
}

Mat4 rotation(float angle, Vec3 axis) {
    const Vec3 n = normalize(axis);
    const float c = cosf(angle);
    const float s = sinf(angle);
    const Vec3 t = {(1 - c) * n.x, (1 - c) * n.y, (1 - c) * n.z};
    return (Mat4){{
        {t.x * n.x + c, t.x * n.y + s * n.z, t.x * n.z - s * n.y, 0},
        {t.y * n.x - s * n.z, t.y * n.y + c, t.y * n.z + s * n.x, 0},
        {t.z * n.x + s * n.y, t.z * n.y - s * n.x, t.z * n.z + c, 0},
        {0, 0, 0, 1},
    }};
}
