// Mist that thickens toward the bottom. Each layer costs the same, so it makes a load that we can set.
layout(push_constant) uniform Mist {
    vec2 size;
    float seconds;
    uint layers;
};

layout(location = 0) out vec4 pixel;

float thicknessAt(vec2 place) {
    float sum = 0.0;
    for (uint layer = 0; layer < layers; ++layer) {
        sum += 0.5 + 0.5 * sin(6.0 * place.x + 9.0 * place.y * cos(layer) + seconds + 2.4 * layer);
    }
    return 0.4 * place.y * place.y * place.y * sum / max(layers, 1u);
}

vec4 premultiplied(float thickness) {
    return thickness * vec4(0.6, 0.7, 0.9, 1.0);
}
