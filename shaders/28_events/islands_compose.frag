#version 450

layout(set = 0, binding = 2, r32f) uniform readonly image2D clouds;
layout(set = 0, binding = 3, rgba16f) uniform readonly image2D land;

layout(location = 0) out vec4 color;

// The land, darkened where a cloud is toward the sun, and hidden where one is overhead.
void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    ivec2 sunward = max(pixel - imageSize(clouds).y / 24, 0);
    vec3 ground = imageLoad(land, pixel).rgb * (1.0 - 0.7 * imageLoad(clouds, sunward).r);
    float cover = imageLoad(clouds, pixel).r;
    vec3 cloud = mix(vec3(0.55, 0.75, 0.95), vec3(0.95), cover);
    color = vec4(mix(ground, cloud, cover), 1.0);
}
