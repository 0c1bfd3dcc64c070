// [begin expose]
// Tone mapping: it maps any amount of light to a value below 1, and leaves small amounts almost unchanged.
vec4 expose(vec3 light) {
    return vec4(1.0 - exp(-light), 1.0);
}
// [end expose]
