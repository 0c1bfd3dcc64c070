#include "17_uniform_buffers/surface.glsl"

// [begin pane]
// The pane's color at this fragment, premultiplied.
vec4 paneHere() {
    vec2 fromCenter = abs(uv - 0.5);
    bool onRim = max(fromCenter.x, fromCenter.y) > 0.47;
    float alpha = onRim ? 0.95 : object.color.a;
    // A streak of reflected light. It hides nothing, so it has a color but no alpha.
    float glint = 0.12 * smoothstep(0.0, 1.0, 1.0 - 8.0 * abs(uv.x + uv.y - 0.5));
    return vec4(alpha * object.color.rgb + glint, alpha);
}
// [end pane]
