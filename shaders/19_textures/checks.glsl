// Blends a color over a gray checkerboard, which shows through where the alpha is below 1.
vec4 overChecks(vec4 color) {
    ivec2 check = ivec2(gl_FragCoord.xy) / 8;
    float gray = (check.x + check.y) % 2 == 0 ? 0.08 : 0.16;
    return vec4(mix(vec3(gray), color.rgb, color.a), 1.0);
}
