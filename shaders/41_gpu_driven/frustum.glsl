// [begin frustum]
// Whether a sphere lies wholly outside one of the six planes of the view frustum.
bool isOutsideFrustum(mat4 worldToClip, vec3 center, float radius) {
    // GLSL indexes columns, and the planes are made of rows.
    mat4 rows = transpose(worldToClip);
    vec4 planes[6] = vec4[](rows[3] + rows[0], rows[3] - rows[0], // -w <= x <= w
                            rows[3] + rows[1], rows[3] - rows[1], // -w <= y <= w
                            rows[2], rows[3] - rows[2]);          //  0 <= z <= w
    bool outside = false;
    for (int i = 0; i < 6; ++i) {
        // The plane's normal does not have a length of 1, so the radius is scaled to match.
        outside = outside || dot(planes[i], vec4(center, 1.0)) < -radius * length(planes[i].xyz);
    }
    return outside;
}
// [end frustum]
