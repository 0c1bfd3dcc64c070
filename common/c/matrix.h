// The little of glm that the twins need.
#pragma once

typedef struct Vec3 {
    float x;
    float y;
    float z;
} Vec3;

/// Column by column, as GLSL keeps it: at[column][row].
typedef struct Mat4 {
    float at[4][4];
} Mat4;

float radians(float degrees);
float dot(Vec3 a, Vec3 b);
Vec3 cross(Vec3 a, Vec3 b);
Vec3 normalize(Vec3 vector);
/// start + factor * step
Vec3 addScaled(Vec3 start, float factor, Vec3 step);

/// Applies `second` after `first`.
Mat4 multiply(Mat4 second, Mat4 first);

Mat4 translation(Vec3 offset);
Mat4 scaling(Vec3 factors);
/// Counterclockwise, as seen from where the axis points to.
Mat4 rotation(float angle, Vec3 axis);
