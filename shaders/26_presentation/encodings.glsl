// [begin srgb]
vec3 encodeSrgb(vec3 light) {
    light = clamp(light, 0.0, 1.0);
    return mix(1.055 * pow(light, vec3(1.0 / 2.4)) - 0.055, 12.92 * light, lessThanEqual(light, vec3(0.0031308)));
}
// [end srgb]

vec3 decodeSrgb(vec3 encoded) {
    return mix(pow((encoded + 0.055) / 1.055, vec3(2.4)), encoded / 12.92, lessThanEqual(encoded, vec3(0.04045)));
}

// [begin hdr10]
vec3 encodeHdr10(vec3 light) {
    // Each column is one of sRGB's primaries, as a mix of the purer ones of BT.2020.
    const mat3 toBt2020 = mat3(0.6274, 0.0691, 0.0164, 0.3293, 0.9195, 0.0880, 0.0433, 0.0114, 0.8956);
    const float whiteNits = 203.0;
    vec3 share = clamp(toBt2020 * light * whiteNits / 10000.0, 0.0, 1.0);
    // The curve PQ, with the constants of SMPTE ST 2084.
    vec3 power = pow(share, vec3(0.1593017578125));
    return pow((0.8359375 + 18.8515625 * power) / (1.0 + 18.6875 * power), vec3(78.84375));
}
// [end hdr10]
