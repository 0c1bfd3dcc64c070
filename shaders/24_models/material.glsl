// What every fragment shader for a model gets: its material, and the outputs of model.vert.

// [begin material]
layout(constant_id = 0) const bool alphaMask = false;
layout(constant_id = 1) const bool alphaBlend = false;
// False for points and lines.
layout(constant_id = 2) const bool hasFaces = true;

layout(set = 1, binding = 0, std140) uniform Material {
    vec4 color;
    vec3 emissive;
    float alphaCutoff;
    float metallic;
    float roughness;
    float normalScale;
    bool unlit;
    float occlusionStrength;
} material;
layout(set = 1, binding = 1) uniform sampler2D colorMap;
layout(set = 1, binding = 2) uniform sampler2D metallicRoughnessMap;
layout(set = 1, binding = 3) uniform sampler2D normalMap;
layout(set = 1, binding = 4) uniform sampler2D emissionMap;
layout(set = 1, binding = 5) uniform sampler2D occlusionMap;

layout(location = 0) in vec3 worldPosition;
layout(location = 1) in vec3 worldNormal;
layout(location = 2) in vec2 uv;
layout(location = 3) in vec4 tint;

vec4 baseColor() {
    return material.color * tint * texture(colorMap, uv);
}
// [end material]

// [begin normal]
// The normal on the side that we see, with a length of 1.
vec3 visibleNormal(vec3 toEye) {
    // The steps to the next pixel down and to the right both lie in the triangle.
    vec3 faceNormal = cross(dFdy(worldPosition), dFdx(worldPosition));
    if (worldNormal != vec3(0.0)) {
        return normalize(gl_FrontFacing ? worldNormal : -worldNormal);
    }
    return hasFaces && faceNormal != vec3(0.0) ? normalize(faceNormal) : toEye;
}
// [end normal]

// [begin alpha]
// Call it last. texture() and dFdx() need the neighboring fragments, so none may be discarded before them.
vec4 applyAlphaMode(vec3 color, float alpha) {
    if (alphaMask && alpha < material.alphaCutoff) {
        discard;
    }
    return alphaBlend ? vec4(alpha * color, alpha) : vec4(color, 1.0);
}
// [end alpha]
