// [begin stripes]
// These edges are made by the shader. No triangle ends there, so multisampling alone cannot see them.
vec4 stripesAt(vec2 place) {
    return vec4(vec3(fract(7.0 * place.y + 0.25) < 0.5 ? 1.0 : 0.0), 1.0);
}
// [end stripes]
