layout(push_constant) uniform View {
    mat4 worldToClip;
    vec2 frameSize;
    uvec2 pickedPixel;
};
