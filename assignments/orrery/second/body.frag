#version 450

layout(set = 0, binding = 0) readonly buffer Body {
    mat4 globeToWorld;
    vec3 color;
    bool shines;
} body;

layout(location = 0) in vec3 onGlobe;
layout(location = 0) out vec4 result;

void main() {
    float pattern = onGlobe.x * onGlobe.y * onGlobe.z < 0 ? 0.6 : 1;
    float light = 1;
    if (!body.shines) {
        vec3 inWorld = (body.globeToWorld * vec4(onGlobe, 1)).xyz;
        // The scale is the same each way, so the matrix suits normals too.
        vec3 normal = normalize(mat3(body.globeToWorld) * onGlobe);
        light = 0.1 + 0.9 * max(0, dot(normal, -normalize(inWorld)));
    }
    result = vec4(pattern * light * body.color, 1);
}
