layout(push_constant) uniform Card {
    // The picture's size as the user sees it, before any rotation.
    uvec2 size;
    uint quarterTurns;
    uint barColumn;
    float backgroundAlpha;
    bool premultiplies;
} card;
