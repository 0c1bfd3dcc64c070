// The models' own lights, by the formulas of glTF's extension KHR_lights_punctual. Include brdf.glsl first.

struct WorldLight {
    vec3 position;
    float inverseRange;
    vec3 direction;
    float coneScale;
    vec3 color;
    float coneOffset;
    bool directional;
};

layout(set = 3, binding = 0, std140) uniform Lighting {
    mat4 worldToShadow;
    uint lightCount;
    WorldLight lights[16];
};

// [begin punctual]
// The part of one light that a surface reflects toward V.
vec3 reflectLight(WorldLight light, Surface surface, vec3 point, vec3 V) {
    vec3 L = -light.direction;
    float attenuation = 1.0;
    if (!light.directional) {
        // The lower limit avoids a division by 0 where a light lies in the surface.
        float d = max(distance(light.position, point), 1e-6);
        L = (light.position - point) / d;
        float reached = min(d * light.inverseRange, 1.0);
        float window = 1.0 - (reached * reached) * (reached * reached);
        float t = clamp(dot(light.direction, -L) * light.coneScale + light.coneOffset, 0.0, 1.0);
        attenuation = window * t * t / (d * d);
    }
    // If L is the opposite of V, there is no half vector.
    if (dot(L + V, L + V) < 1e-12) {
        return vec3(0.0);
    }
    // The upper limit keeps the product from overflowing.
    return min(attenuation * light.color, 1e9) * reflectance(surface, L, V);
}
// [end punctual]

vec3 punctualLight(Surface surface, vec3 point, vec3 V) {
    vec3 sum = vec3(0.0);
    for (uint index = 0; index < lightCount; ++index) {
        sum += reflectLight(lights[index], surface, point, V);
    }
    return sum;
}
