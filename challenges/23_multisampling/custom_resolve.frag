#version 450

layout(set = 0, binding = 0) uniform sampler2DMS brightSamples;

layout(location = 0) out vec4 pixel;

vec3 toneMap(vec3 light) {
    return light / (1.0 + light);
}

vec3 resolveSamples(ivec2 place) {
    int count = textureSamples(brightSamples);
    vec3 sum = vec3(0.0);
    for (int number = 0; number < count; ++number) {
        sum += toneMap(texelFetch(brightSamples, place, number).rgb);
    }
    return sum / count;
}

void main() {
    pixel = vec4(resolveSamples(ivec2(gl_FragCoord.xy)), 1.0);
}
