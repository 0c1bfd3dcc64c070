// [begin expose]
// Any amount of light comes out below 1, and a small amount comes out almost as it is.
vec4 expose(vec3 light) {
    return vec4(1.0 - exp(-light), 1.0);
}
// [end expose]
