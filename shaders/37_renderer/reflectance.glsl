// How a surface gives light back, by the metallic-roughness model of glTF 2.0.
const float pi = 3.14159265;

// [begin surface]
struct Surface {
    vec3 normal;
    // The share of light that goes in, and comes out again in all directions.
    vec3 scattered;
    // The share that is mirrored, where light comes straight on.
    vec3 mirrored;
    float roughness;
};

Surface makeSurface(vec3 normal, vec3 color, float metallic, float roughness) {
    // A perfect polish would make the sun's highlight infinitely small and bright.
    return Surface(normal, color * (1.0 - metallic), mix(vec3(0.04), color, metallic), max(roughness, 0.05));
}
// [end surface]

// [begin sun]
// The share of a light from one direction that goes to the eye, times pi.
vec3 reflectance(Surface surface, vec3 toLight, vec3 toEye) {
    vec3 halfway = normalize(toLight + toEye);
    float lit = max(dot(surface.normal, toLight), 0.0);
    float seen = max(dot(surface.normal, toEye), 0.001);
    float aligned = max(dot(surface.normal, halfway), 0.0);
    float spread = pow(surface.roughness, 4.0);

    float peak = aligned * aligned * (spread - 1.0) + 1.0;
    float facing = spread / (peak * peak);
    float visible = 1.0 / ((lit + sqrt(mix(lit * lit, 1.0, spread))) * (seen + sqrt(mix(seen * seen, 1.0, spread))));
    float grazing = pow(max(1.0 - dot(toEye, halfway), 0.0), 5.0);

    vec3 mirrored = mix(surface.mirrored, vec3(1.0), grazing);
    return lit * (0.96 * (1.0 - grazing) * surface.scattered + mirrored * facing * visible);
}
// [end sun]
