// How a surface reflects light, by the metallic-roughness model of glTF 2.0.

// [begin surface]
struct Surface {
    vec3 normal;
    // The fraction of light that enters the surface, and is scattered in all directions.
    vec3 diffuseColor;
    // F0: the fraction that is reflected as by a mirror, for light that arrives along the normal.
    vec3 f0;
    float roughness;
};

Surface makeSurface(vec3 normal, vec3 color, float metallic, float roughness) {
    // With a roughness of 0, the sun's highlight would be infinitely small and bright.
    return Surface(normal, color * (1.0 - metallic), mix(vec3(0.04), color, metallic), max(roughness, 0.05));
}
// [end surface]

// [begin sun]
// The BRDF, times the cosine of the light's angle. It is also times pi, so that a white, matte surface
// that faces a light of strength 1 gives about 1.
vec3 reflectance(Surface surface, vec3 toLight, vec3 toEye) {
    vec3 halfway = normalize(toLight + toEye);
    float nDotL = max(dot(surface.normal, toLight), 0.0);
    float nDotV = max(dot(surface.normal, toEye), 0.001);
    float nDotH = max(dot(surface.normal, halfway), 0.0);
    float alpha2 = pow(surface.roughness, 4.0);

    float denominator = nDotH * nDotH * (alpha2 - 1.0) + 1.0;
    float distribution = alpha2 / (denominator * denominator);
    float visibility = 1.0 / ((nDotL + sqrt(mix(nDotL * nDotL, 1.0, alpha2))) *
                              (nDotV + sqrt(mix(nDotV * nDotV, 1.0, alpha2))));
    float grazing = pow(max(1.0 - dot(toEye, halfway), 0.0), 5.0);
    vec3 fresnel = mix(surface.f0, vec3(1.0), grazing);

    // Only the light that is not reflected enters the surface: 96% of it, and less at a grazing angle.
    vec3 diffuse = 0.96 * (1.0 - grazing) * surface.diffuseColor;
    return nDotL * (diffuse + fresnel * distribution * visibility);
}
// [end sun]
