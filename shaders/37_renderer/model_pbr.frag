#version 450
#extension GL_GOOGLE_include_directive : require
#include "24_models/material.glsl"
#include "37_renderer/brdf.glsl"
#include "37_renderer/punctual.glsl"
#include "37_renderer/scene_constants.glsl"

layout(set = 2, binding = 0) uniform samplerCube sky;
layout(set = 2, binding = 1) uniform sampler2D shadowMap;

// Its w is the handedness, or 0 if the model has no tangents.
layout(location = 4) in vec4 worldTangent;
layout(location = 5) in vec2 occlusionUv;

layout(location = 0) out vec4 pixel;

vec3 unitOrZero(vec3 vector) {
    return vector * inversesqrt(max(dot(vector, vector), 1e-30));
}

// [begin normal-map]
vec3 bend(vec3 normal) {
    // A step to the next pixel changes both the position and uv. Two such steps give the tangent T,
    // along which u grows, and the bitangent B, along which v grows.
    vec3 dPdx = dFdx(worldPosition);
    vec3 dPdy = dFdy(worldPosition);
    vec2 dUVdx = dFdx(uv);
    vec2 dUVdy = dFdy(uv);
    float handedness = sign(dUVdx.x * dUVdy.y - dUVdx.y * dUVdy.x);
    vec3 T = handedness * (dUVdy.y * dPdx - dUVdx.y * dPdy);
    vec3 B = handedness * (dUVdx.x * dPdy - dUVdy.x * dPdx);
    // Make both perpendicular to the normal. v runs down the texture and the map's green points up.
    T = unitOrZero(T - dot(T, normal) * normal);
    B = -unitOrZero(B - dot(B, normal) * normal);
    mat3 TBN = mat3(T, B, normal);

    vec3 stored = 2.0 * texture(normalMap, uv).xyz - 1.0;
    return normalize(TBN * vec3(material.normalScale * stored.xy, max(stored.z, 0.01)));
}
// [end normal-map]

// [begin file-tangents]
// For a model that has tangents of its own. bend() is for one that has none.
vec3 bendByTangent(vec3 normal) {
    vec3 T = unitOrZero(worldTangent.xyz - dot(worldTangent.xyz, normal) * normal);
    vec3 B = sign(worldTangent.w) * cross(normal, T);
    vec3 stored = 2.0 * texture(normalMap, uv).xyz - 1.0;
    return unitOrZero(mat3(T, B, normal) * vec3(material.normalScale * stored.xy, max(stored.z, 0.01)));
}
// [end file-tangents]

// [begin occlusion]
// How much of the indirect light reaches the surface: from 0 for none to 1.
float ambientOcclusion() {
    return mix(1.0, texture(occlusionMap, occlusionUv).r, material.occlusionStrength);
}
// [end occlusion]

// [begin shadow]
// How much of the sun reaches a point: from 0 in full shadow to 1.
float sunlightAt(vec3 point, vec3 normal) {
    vec2 size = textureSize(shadowMap, 0);
    // The normal offset is the width of two texels, in the world.
    vec3 inMap = (worldToShadow * vec4(point + 4.0 * shadowRadius / size.x * normal, 1.0)).xyz;
    float sum = 0.0;
    for (int tap = 0; tap < 4; ++tap) {
        // Each tap lies half a texel to the left or right of the point, and half a texel above or below.
        vec2 offset = vec2(tap % 2, tap / 2) - 0.5;
        vec2 position = (0.5 * inMap.xy + 0.5) * size + offset;
        // As in bilinear filtering, subtract 0.5 to measure from the texels' centers.
        vec2 topLeft = floor(position - 0.5);
        vec2 weight = fract(position - 0.5);
        vec4 depths = textureGather(shadowMap, (topLeft + 1.0) / size);
        // PCF: compare first, and then filter the results.
        vec4 lit = step(vec4(inMap.z), depths);
        float top = mix(lit.w, lit.z, weight.x);
        float bottom = mix(lit.x, lit.y, weight.x);
        sum += mix(top, bottom, weight.y);
    }
    return sum / 4.0;
}
// [end shadow]

// [begin sky]
// Image-based lighting. V points to the viewer.
vec3 skylight(Surface surface, vec3 V) {
    vec3 N = surface.normal;
    float lastLevel = textureQueryLevels(sky) - 1;
    // A rough surface reflects a cone of the sky. Take the mip level whose texels are about that wide.
    float level = lastLevel + 2.0 * log2(surface.roughness);
    vec3 prefiltered = textureLod(sky, inSky(reflect(-V, N)), level).rgb;
    vec3 irradiance = textureLod(sky, inSky(N), lastLevel).rgb;

    // Schlick's formula with N in place of H. On a rough surface, F rises less toward the edges.
    float weight = pow(clamp(1.0 - dot(N, V), 0.0, 1.0), 5.0) * (1.0 - surface.roughness);
    vec3 F = mix(surface.f0, vec3(1.0), weight);
    vec3 diffuse = 0.96 * (1.0 - weight) * surface.diffuseColor * irradiance;
    vec3 specular = F * prefiltered;
    return diffuse + specular;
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
        // Both are computed, since texture() and dFdx() need the neighboring fragments to run them too.
        vec3 mappedNormal = mix(bend(normal), bendByTangent(normal), bvec3(worldTangent.w != 0.0));
        vec3 factors = texture(metallicRoughnessMap, uv).rgb;
        Surface surface = makeSurface(side * (normalMaps ? mappedNormal : normal), color.rgb,
                                      material.metallic * factors.b, material.roughness * factors.g);

        vec3 V = normalize(view.eye - worldPosition);
        vec3 sun = view.sun.color * sunlightAt(worldPosition, side * normal);
        vec3 lit = sun * reflectance(surface, view.sun.direction, V) +
                   punctualLight(surface, worldPosition, V) +
                   view.sun.ambient * ambientOcclusion() * skylight(surface, V) +
                   material.emissive * texture(emissionMap, uv).rgb;
        // A choice instead of an `if` around the lines above, which is slow on one software driver.
        light = material.unlit ? light : lit;
    }
    // Without a limit, a highlight could overflow the HDR image's 16-bit floats.
    pixel = applyAlphaMode(min(light, 100.0), color.a);
}
// [end main]
