#version 450
#extension GL_GOOGLE_include_directive : require
#include "37_renderer/finish.glsl"
#include "37_renderer/outdoors.glsl"
#include "37_renderer/reflectance.glsl"

layout(constant_id = 0) const bool cutOut = false;
layout(constant_id = 1) const bool blended = false;
layout(constant_id = 2) const bool hasFaces = true;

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
    // A step on the screen moves both the point and uv. From two steps follows which way u and v run.
    vec2 uvRight = dFdx(uv);
    vec2 uvDown = dFdy(uv);
    float handedness = sign(uvRight.x * uvDown.y - uvRight.y * uvDown.x);
    vec3 alongU = handedness * (uvDown.y * dFdx(worldPosition) - uvRight.y * dFdy(worldPosition));
    vec3 alongV = handedness * (uvRight.x * dFdy(worldPosition) - uvDown.x * dFdx(worldPosition));
    vec3 right = unitOrZero(alongU - dot(alongU, normal) * normal);
    // v runs down the picture, and the map's green points up.
    vec3 up = -unitOrZero(alongV - dot(alongV, normal) * normal);

    vec3 stored = 2.0 * texture(normalMap, uv).xyz - 1.0;
    return normalize(material.normalScale * (stored.x * right + stored.y * up) + max(stored.z, 0.01) * normal);
}
// [end normal-map]

// [begin shadow]
// From 0 in full shadow to 1.
float sunlightAt(vec3 point, vec3 normal) {
    vec2 size = textureSize(shadowMap, 0);
    // A little off the surface, or the steps of its own texels would shadow it. The map is 2 units wide.
    vec3 place = (worldToShadow * vec4(point + 4.0 / size.x * normal, 1.0)).xyz;
    float sum = 0.0;
    for (int tap = 0; tap < 4; ++tap) {
        vec2 texel = (0.5 * place.xy + 0.5) * size - vec2(tap % 2, tap / 2);
        // Compare four texels, and only then filter. The mean of two depths is no surface at all.
        vec4 lit = step(place.z, textureGather(shadowMap, (floor(texel) + 1.0) / size));
        vec2 share = fract(texel);
        sum += mix(mix(lit.w, lit.z, share.x), mix(lit.x, lit.y, share.x), share.y);
    }
    return sum / 4.0;
}
// [end shadow]

// [begin sky]
vec3 skylight(Surface surface, vec3 toEye) {
    float lastLevel = textureQueryLevels(sky) - 1;
    // A rough surface mirrors a cone of the sky. Take the level whose texels are about that wide.
    float level = lastLevel + 2.0 * log2(surface.roughness);
    vec3 mirroredSky = textureLod(sky, inSky(reflect(-toEye, surface.normal)), level).rgb;
    vec3 wholeSky = textureLod(sky, inSky(surface.normal), lastLevel).rgb;

    float grazing = pow(clamp(1.0 - dot(surface.normal, toEye), 0.0, 1.0), 5.0) * (1.0 - surface.roughness);
    vec3 mirrored = mix(surface.mirrored, vec3(1.0), grazing);
    return 0.96 * (1.0 - grazing) * surface.scattered * wholeSky + mirrored * mirroredSky;
}
// [end sky]

// [begin main]
void main() {
    vec4 color = baseColor();
    vec3 light = color.rgb;
    if (hasFaces) {
        float side = gl_FrontFacing ? 1.0 : -1.0;
        vec3 ofTriangle = side * cross(dFdy(worldPosition), dFdx(worldPosition));
        vec3 normal = unitOrZero(worldNormal != vec3(0.0) ? worldNormal : ofTriangle);
        vec3 bent = bend(normal);
        vec3 finish = texture(metallicRoughnessMap, uv).rgb;
        Surface surface = makeSurface(side * (normalMaps ? bent : normal), color.rgb,
                                      material.metallic * finish.b, material.roughness * finish.g);

        vec3 toEye = normalize(view.eye - worldPosition);
        vec3 sun = view.sun.color * sunlightAt(worldPosition, side * normal);
        vec3 lit = sun * reflectance(surface, view.sun.direction, toEye) + view.sun.ambient * skylight(surface, toEye) +
                   material.emissive * texture(emissionMap, uv).rgb;
        // Not an `if` around it all: lavapipe compiles a shader again for the uniforms that it branches on.
        light = material.unlit ? light : lit;
    }
    if (cutOut && color.a < material.cutoff) {
        discard;
    }
    // A highlight can be brighter than a 16-bit float goes.
    light = min(light, 100.0);
    pixel = blended ? vec4(color.a * light, color.a) : vec4(light, 1.0);
}
// [end main]
