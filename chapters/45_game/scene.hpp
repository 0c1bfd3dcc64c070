// What one frame shows, as plain data. Lengths are in meters. The structs match those of game.glsl.
#pragma once

#include "45_game/models.hpp"
#include "45_game/session.hpp"

namespace steps::game {

// [begin lists]
/// One joint of one instance of a model.
struct Bone {
    /// It may scale, but only evenly, so it transforms normals too.
    glm::mat4 toWorld{1};
    /// It multiplies the model's color. Its alpha adds to the glow.
    glm::vec4 tint{1, 1, 1, 0};
};

/// An ellipse with a soft edge.
struct Sprite {
    alignas(16) glm::vec3 center;
    /// From the center to the edge, along its two axes.
    alignas(16) glm::vec3 across;
    alignas(16) glm::vec3 along;
    /// Premultiplied. With an alpha of 0 it only adds light, and in black it only darkens.
    alignas(16) glm::vec4 color;
};
// [end lists]

// [begin quad]
/// A rectangle of the HUD, in pixels from the top left. It is divided into 5x5 cells.
struct alignas(16) HudQuad {
    glm::vec2 corner;
    glm::vec2 size;
    /// Not premultiplied.
    glm::vec4 color;
    /// Bit 5 * row + column says whether that cell is drawn.
    std::uint32_t cells = 0;
};
// [end quad]

struct SceneBlock {
    glm::mat4 worldToClip;
    glm::vec3 eye;
    float seconds = 0;
    /// A point light where the last shot has landed.
    glm::vec3 flashPosition;
    float flash = 0;
    /// A color that creeps in from the picture's edges.
    glm::vec3 alarm;
    /// From 0 at night to 1 at sunrise.
    float dawn = 0;
    glm::vec2 pixels;
    float fire = 0;
};

static_assert(sizeof(Bone) == 80 && sizeof(Sprite) == 64 && sizeof(HudQuad) == 48);
static_assert(offsetof(SceneBlock, alarm) == 96 && offsetof(SceneBlock, fire) == 120);

/// The most bones of all models together, the most sprites, and the most quads.
constexpr std::size_t listCapacity = 2048;

struct Scene {
    /// It reserves the lists, so that no frame has to allocate.
    Scene() {
        for (std::vector<Bone>& list : bones) {
            list.reserve(listCapacity);
        }
        sprites.reserve(listCapacity);
        hud.reserve(listCapacity);
    }

    SceneBlock block{};
    /// For each model: all joints of its first instance, then those of the second, and so on.
    std::array<std::vector<Bone>, modelCount> bones;
    std::vector<Sprite> sprites;
    std::vector<HudQuad> hud;
};

inline glm::vec3 toMeters(Vector v) {
    return glm::vec3{v.x, v.y, v.z} / static_cast<float>(meter);
}

/// The time from a tick to the moment. It is 0 for a tick that the moment has not quite reached.
inline float secondsSince(const Moment& moment, std::int64_t tick) {
    return std::max(static_cast<float>(moment.current.tick - tick) - 1 + moment.alpha, 0.0f) / ticksPerSecond;
}

/// 1 at the latest event of this type, and falling to 0 over `seconds`.
inline float pulseOf(const Moment& moment, EventType type, float seconds) {
    float pulse = 0;
    for (const Event& event : moment.current.events) {
        if (event.type == type) {
            pulse = std::max(pulse, 1 - secondsSince(moment, event.tick) / seconds);
        }
    }
    return pulse;
}

inline glm::vec3 colorOf(Kind kind) {
    return kind == Kind::walker   ? glm::vec3{0.2f, 0.7f, 1}
           : kind == Kind::hunter ? glm::vec3{1, 0.1f, 0.25f}
                                  : glm::vec3{0.55f, 0.3f, 1};
}

} // namespace steps::game
