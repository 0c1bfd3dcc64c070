#version 450

// [begin shader]
layout(set = 0, binding = 0) uniform sampler2D scene;

layout(push_constant) uniform Tone {
    float exposure;
    bool toneMapping;
};

layout(location = 0) out vec4 pixel;

void main() {
    vec3 light = exposure * texelFetch(scene, ivec2(gl_FragCoord.xy), 0).rgb;
    // This curve hardly changes dark values, and brings bright ones close to 1.
    pixel = vec4(toneMapping ? light * inversesqrt(1.0 + light * light) : light, 1.0);
}
// [end shader]
