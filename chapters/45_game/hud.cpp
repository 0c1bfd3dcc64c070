#include "45_game/hud.hpp"

#include "45_game/font.hpp"
#include "45_game/picking.hpp"
#include "45_game/rules.hpp"

#include <fmt/format.h>

#include <cmath>

namespace steps::game {
namespace {

constexpr glm::vec4 white{1, 0.95f, 0.85f, 1};
constexpr glm::vec4 gold{1, 0.45f, 0.05f, 1};
constexpr glm::vec4 red{1, 0.05f, 0.08f, 1};
constexpr glm::vec4 shade{0, 0, 0.01f, 0.7f};

/// It measures in dots, and a dot is a whole number of pixels. There is room for at least 240x135 of them.
struct Pen {
    std::vector<HudQuad>& quads;
    float dot = 1;
    glm::vec2 screen;

    void box(glm::vec2 corner, glm::vec2 size, glm::vec4 color, std::uint32_t cells = ~0u) const {
        quads.push_back({glm::floor(corner * dot), glm::floor(size * dot), color, cells});
    }

    /// An `anchor` of 0 puts the text's left end at `place`, 0.5 its middle, and 1 its right end.
    void text(glm::vec2 place, float anchor, std::string_view words, glm::vec4 color, float scale = 1) const {
        place.x -= anchor * scale * (6 * static_cast<float>(words.size()) - 1);
        for (const char letter : words) {
            // The shadow keeps it readable on snow.
            const std::uint32_t cells = glyphOf(letter);
            box(place + 1.0f, glm::vec2{5 * scale}, {0, 0, 0, 0.85f * color.a}, cells);
            box(place, glm::vec2{5 * scale}, color, cells);
            place.x += 6 * scale;
        }
    }

    /// A centered line, `down` dots below the middle of the picture.
    void line(float down, std::string_view words, glm::vec4 color, float scale = 1) const {
        text(screen / 2.0f + glm::vec2{0, down}, 0.5f, words, color, scale);
    }
};

/// Formats a short text with no allocation. The result is valid until the next call.
class Numbers {
public:
    std::string_view operator()(fmt::format_string<int&, int&> pattern, int first, int second = 0) {
        return {letters_.data(),
                fmt::format_to_n(letters_.data(), letters_.size(), pattern, first, second).out};
    }

private:
    std::array<char, 40> letters_{};
};

/// A map of what is near, turned so that the player looks up.
void drawRadar(const Pen& pen, const World& world) {
    constexpr float reach = 17;
    const glm::vec2 center{reach + 5, pen.screen.y - reach - 5};
    pen.box(center - reach - 1.0f, glm::vec2{2 * reach + 2}, shade);
    const Vector ahead = directionOf(world.player.yaw);
    const Vector right = directionOf(world.player.yaw - 90 * degree);
    const auto mark = [&](Vector position, float size, glm::vec4 color) {
        const Vector offset = position - world.player.position;
        const glm::vec2 meters = glm::vec2{dot(offset, right), -dot(offset, ahead)} / float{one * meter};
        pen.box(center + glm::clamp(0.8f * meters, -reach, reach) - size / 2, glm::vec2{size}, color);
    };
    mark(firePit.center, 3, gold);
    for (const Ember& ember : world.embers) {
        if (ember.ticksLeft > 0) {
            mark(ember.position, 1, gold);
        }
    }
    for (const Golem& golem : world.golems) {
        if (golem.exists) {
            mark(golem.position, golem.kind == Kind::giant ? 3 : 1.5f, {colorOf(golem.kind), 1});
        }
    }
    mark(world.player.position, 2, white);
}

void drawStatus(const Pen& pen, const Moment& moment) {
    const World& world = moment.current;
    Numbers numbers;
    const bool fireIsLow = world.fuel < mostFuel / 4;
    const float fuel = static_cast<float>(world.fuel) / mostFuel;
    pen.text({4, 5}, 0, "FIRE", white);
    pen.box({30, 4}, {62, 7}, shade);
    pen.box({31, 5}, {60 * fuel, 5},
            glm::mix(fireIsLow ? red : gold, white, pulseOf(moment, EventType::pickUp, 0.3f)));
    for (int heart = 0; heart < mostHearts; ++heart) {
        pen.text({4 + 7 * heart, 14}, 0, "@", heart < world.player.hearts ? red : shade);
    }
    const int minutes = 60 + 60 * world.night / hourTicks;
    pen.text({pen.screen.x / 2, 5}, 0.5f, numbers("{}:{:02}", minutes / 60, minutes % 60), white);
    pen.text({pen.screen.x - 4, 5}, 1, numbers("{}", world.score), white);
    if (multiplierOf(world) > 1) {
        pen.text({pen.screen.x - 4, 14}, 1, numbers("X{}", multiplierOf(world)), gold);
    }
    drawRadar(pen, world);

    const bool onTarget = pick(world, aimOf(world.player)).golem.has_value();
    pen.line(-2.5f, "+", onTarget ? gold : white);

    constexpr std::array news{"SHOOT THE ICE. COLLECT THE EMBERS.", "THE RED ONES HUNT YOU",
                              "SOMETHING BIG IS COMING", "THE COLDEST HOUR", "ONE HOUR UNTIL SUNRISE"};
    if (world.night % hourTicks < 4 * ticksPerSecond) {
        pen.line(-36, news.at(world.night / hourTicks), white);
    } else if (fireIsLow) {
        pen.line(-36, "THE FIRE NEEDS EMBERS!", red);
    }
}

void drawTitle(const Pen& pen) {
    pen.line(-52, "EMBERWATCH", gold, 3);
    pen.line(-31, "KEEP THE FIRE ALIVE UNTIL 6:00", white);
    const float bottom = pen.screen.y / 2;
    pen.line(bottom - 28, "WASD: WALK   MOUSE OR ARROWS: AIM", white);
    pen.line(bottom - 20, "CLICK OR SPACE: SHOOT   P: PAUSE", white);
    pen.line(bottom - 10, "PRESS ENTER", gold);
}

void drawResult(const Pen& pen, const World& world) {
    Numbers numbers;
    if (world.phase == Phase::won) {
        pen.line(-52, "SUNRISE!", gold, 3);
    } else {
        pen.line(-48, world.fuel == 0 ? "THE FIRE IS OUT" : "YOU ARE FROZEN", {colorOf(Kind::walker), 1}, 2);
    }
    pen.line(-31, numbers("SCORE {}   BEST {}", world.score, world.bestScore), white);
    pen.line(pen.screen.y / 2 - 15, "PRESS ENTER FOR ANOTHER NIGHT", white);
}

} // namespace

void layOutHud(std::vector<HudQuad>& quads, const Moment& moment, glm::vec2 pixels, bool paused) {
    quads.clear();
    const float dotSize = std::max(std::floor(std::min(pixels.x / 240, pixels.y / 135)), 1.0f);
    const Pen pen{quads, dotSize, pixels / dotSize};
    if (moment.current.phase == Phase::title) {
        drawTitle(pen);
    } else if (moment.current.phase == Phase::playing) {
        drawStatus(pen, moment);
    } else {
        drawResult(pen, moment.current);
    }
    if (paused) {
        pen.box({0, 0}, pen.screen, shade);
        pen.line(-20, "PAUSED", white, 2);
    }
}

} // namespace steps::game
