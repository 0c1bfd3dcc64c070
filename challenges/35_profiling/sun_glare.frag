#version 450

layout(push_constant) uniform Scene {
    ivec2 sun;
    // How many pixels the fence has moved.
    int shift;
    float glare;
};

layout(location = 0) out vec4 pixel;

void main() {
    ivec2 at = ivec2(gl_FragCoord.xy);
    bool isPost = (at.x + shift) % 64 < 24 && at.y > sun.y / 2;
    float away = length(vec2(at - sun));
    vec3 sky = mix(vec3(0.05, 0.1, 0.3), vec3(0.8, 0.3, 0.1), min(at.y / (3.0 * sun.y + 1.0), 1.0));
    vec3 light = isPost ? vec3(0.01) : mix(vec3(1.0), sky, smoothstep(7.0, 9.0, away));
    pixel = vec4(light + glare * vec3(1.0, 0.7, 0.4) * exp(-away / 40.0), 1.0);
    gl_FragDepth = isPost ? 0.5 : 1.0;
}
