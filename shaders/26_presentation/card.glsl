layout(push_constant) uniform Card {
    // Upright, as the user sees it.
    uvec2 size;
    uint quarterTurns;
    uint barColumn;
    float backgroundAlpha;
    bool premultiplies;
} card;
