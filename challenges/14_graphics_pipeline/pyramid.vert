#version 450

// The base is seen from the side: its left, near, right and far corners.
const float baseX[4] = float[](-1.0, 0.3, 1.0, -0.3);
// The two near faces are counterclockwise on the screen, and the two far ones clockwise.
const vec3 faceColors[4] = vec3[](vec3(0.9, 0.55, 0.15), vec3(0.35, 0.15, 0.08), vec3(0.5, 0.0, 0.5), vec3(0.3, 0.0, 0.4));

layout(location = 0) out vec3 color;

void main() {
    int face = gl_VertexIndex / 3;
    int corner = gl_VertexIndex % 3;
    bool isTip = corner == 0;
    gl_Position = vec4(isTip ? vec2(0.0, -1.0) : vec2(baseX[(face + corner + 3) % 4], 1.0), 0.0, 1.0);
    color = faceColors[face] * (isTip ? 1.0 : 0.45);
}
