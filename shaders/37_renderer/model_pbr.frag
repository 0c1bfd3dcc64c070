#version 450
#extension GL_GOOGLE_include_directive : require
#include "24_models/material.glsl"
#include "37_renderer/brdf.glsl"
#include "37_renderer/scene_constants.glsl"

layout(set = 2, binding = 0) uniform samplerCube sky;
layout(set = 2, binding = 1) uniform sampler2D shadowMap;
layout(set = 3, binding = 0, std140) uniform SunView {
    mat4 worldToShadow;
};

layout(location = 0) out vec4 pixel;

vec3 unitOrZero(vec3 vector) {
    return vector * inversesqrt(max(dot(vector, vector), 1e-30));
}

// [begin normal-map]
vec3 bend(vec3 normal) {
    // A step to the next pixel changes both the position and uv. Two such steps give the directions
    // in which u and v grow.
    vec2 uvRight = dFdx(uv);
    vec2 uvDown = dFdy(uv);
    float handedness = sign(uvRight.x * uvDown.y - uvRight.y * uvDown.x);
    vec3 alongU = handedness * (uvDown.y * dFdx(worldPosition) - uvRight.y * dFdy(worldPosition));
    vec3 alongV = handedness * (uvRight.x * dFdy(worldPosition) - uvDown.x * dFdx(worldPosition));
    // The tangent and the bitangent, made perpendicular to the normal.
    vec3 right = unitOrZero(alongU - dot(alongU, normal) * normal);
    // v runs down the picture, and the map's green points up.
    vec3 up = -unitOrZero(alongV - dot(alongV, normal) * normal);

    vec3 stored = 2.0 * texture(normalMap, uv).xyz - 1.0;
    return normalize(material.normalScale * (stored.x * right + stored.y * up) + max(stored.z, 0.01) * normal);
}
// [end normal-map]

// [begin shadow]
// How much of the sun reaches a point: from 0 in full shadow to 1.
float sunlightAt(vec3 point, vec3 normal) {
    vec2 size = textureSize(shadowMap, 0);
    // The normal offset is the width of two texels, in the world.
    vec3 inMap = (worldToShadow * vec4(point + 4.0 * shadowRadius / size.x * normal, 1.0)).xyz;
    float sum = 0.0;
    for (int tap = 0; tap < 4; ++tap) {
        vec2 texel = (0.5 * inMap.xy + 0.5) * size - vec2(tap % 2, tap / 2);
        // Compare with four texels first, and then filter the results. Filtering depths would invent a
        // surface between a caster and the ground.
        vec4 lit = step(inMap.z, textureGather(shadowMap, (floor(texel) + 1.0) / size));
        vec2 weight = fract(texel);
        sum += mix(mix(lit.w, lit.z, weight.x), mix(lit.x, lit.y, weight.x), weight.y);
    }
    return sum / 4.0;
}
// [end shadow]

// [begin sky]
vec3 skylight(Surface surface, vec3 toEye) {
    float lastLevel = textureQueryLevels(sky) - 1;
    // A rough surface reflects a cone of the sky. Take the mip level whose texels are about that wide.
    float level = lastLevel + 2.0 * log2(surface.roughness);
    vec3 reflectedSky = textureLod(sky, inSky(reflect(-toEye, surface.normal)), level).rgb;
    vec3 averageSky = textureLod(sky, inSky(surface.normal), lastLevel).rgb;

    float grazing = pow(clamp(1.0 - dot(surface.normal, toEye), 0.0, 1.0), 5.0) * (1.0 - surface.roughness);
    vec3 fresnel = mix(surface.f0, vec3(1.0), grazing);
    return 0.96 * (1.0 - grazing) * surface.diffuseColor * averageSky + fresnel * reflectedSky;
}
// [end sky]

// [begin main]
void main() {
    vec4 color = baseColor();
    vec3 light = color.rgb;
    if (hasFaces) {
        float side = gl_FrontFacing ? 1.0 : -1.0;
        vec3 faceNormal = side * cross(dFdy(worldPosition), dFdx(worldPosition));
        vec3 normal = unitOrZero(worldNormal != vec3(0.0) ? worldNormal : faceNormal);
        vec3 bent = bend(normal);
        vec3 factors = texture(metallicRoughnessMap, uv).rgb;
        Surface surface = makeSurface(side * (normalMaps ? bent : normal), color.rgb,
                                      material.metallic * factors.b, material.roughness * factors.g);

        vec3 toEye = normalize(view.eye - worldPosition);
        vec3 sun = view.sun.color * sunlightAt(worldPosition, side * normal);
        vec3 lit = sun * reflectance(surface, view.sun.direction, toEye) +
                   view.sun.ambient * skylight(surface, toEye) +
                   material.emissive * texture(emissionMap, uv).rgb;
        // An `if` around the lines above would make lavapipe compile the shader again for each value.
        light = material.unlit ? light : lit;
    }
    // Without a limit, a highlight could overflow the HDR image's 16-bit floats.
    pixel = applyAlphaMode(min(light, 100.0), color.a);
}
// [end main]
