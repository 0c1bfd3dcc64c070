// [begin material]
layout(set = 1, binding = 0, std140) uniform Material {
    vec4 color;
    vec3 emissive;
    float cutoff;
    float metallic;
    float roughness;
    float normalScale;
    bool unlit;
} material;
layout(set = 1, binding = 1) uniform sampler2D colorMap;
layout(set = 1, binding = 2) uniform sampler2D metallicRoughnessMap;
layout(set = 1, binding = 3) uniform sampler2D normalMap;
layout(set = 1, binding = 4) uniform sampler2D emissionMap;
// [end material]

// From chapter 24's model.vert.
layout(location = 0) in vec3 worldPosition;
layout(location = 1) in vec3 worldNormal;
layout(location = 2) in vec2 uv;
layout(location = 3) in vec4 tint;

vec4 baseColor() {
    return material.color * tint * texture(colorMap, uv);
}
