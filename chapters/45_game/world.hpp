// The whole state of the game, as plain data. There is no Vulkan here, no clock, and no float.
#pragma once

#include "45_game/collision.hpp"
#include "45_game/fixed_step.hpp"

#include <array>
#include <random>

namespace steps::game {

// Times are in ticks, and speeds in millimeters per tick.
constexpr int hourTicks = 48 * ticksPerSecond;
constexpr int nightTicks = 5 * hourTicks;
/// How long a new golem takes to rise from the snow.
constexpr int riseTicks = 50;
constexpr int emberTicks = 15 * ticksPerSecond;
constexpr int mostFuel = 100 * ticksPerSecond;
constexpr int mostHearts = 5;

constexpr Fixed eyeHeight = 1350;
constexpr Fixed clearingRadius = 18 * meter;
constexpr Sphere firePit{.radius = 1100};
constexpr Fixed stoneRadius = 600;
constexpr std::array<Vector, 6> stones{
    {{4200, 0, -7300}, {8600, 0, 0}, {4400, 0, 7600}, {-4100, 0, 7400}, {-8400, 0, 300}, {-4500, 0, -7700}}};

/// Walkers and giants go for the fire. Hunters go for the player.
enum class Kind { walker, hunter, giant };

struct Breed {
    /// In percent of chapter 40's character.
    Fixed size = 100;
    Fixed speed = 0;
    int health = 1;
    /// The fuel that it puts out.
    int chill = 0;
    int points = 0;
};

constexpr Breed breedOf(Kind kind) {
    constexpr std::array<Breed, 3> breeds{{
        {.size = 115, .speed = 21, .health = 2, .chill = mostFuel / 16, .points = 10},
        {.size = 92, .speed = 52, .health = 1, .points = 20},
        {.size = 250, .speed = 14, .health = 16, .chill = mostFuel / 4, .points = 100},
    }};
    return breeds.at(static_cast<std::size_t>(kind));
}

struct Golem {
    bool exists = false;
    Kind kind = Kind::walker;
    Vector position;
    int health = 0;
    int age = 0;
    /// The ticks for which it still stands still, after a hit.
    int stunned = 0;

    /// Until it has risen from the snow, it does not walk and cannot be shot.
    [[nodiscard]] bool isUp() const { return exists && age >= riseTicks; }
};

struct Ember {
    Vector position;
    /// At 0 it is gone.
    int ticksLeft = 0;
};

struct Player {
    Vector position{0, 0, 5 * meter};
    Fixed yaw = 0;
    Fixed pitch = 0;
    int hearts = mostHearts;
    /// The ticks until the wand can shoot again.
    int reload = 0;
};

enum class EventType { none, shot, hit, shatter, pickUp, chill, bite };

/// Something that has happened. The rules only write these, and the picture's effects are made from them.
struct Event {
    EventType type = EventType::none;
    std::int64_t tick = 0;
    Vector position;
    Kind kind = Kind::walker;
};

enum class Phase { title, playing, won, lost };

// [begin world]
/// What the player does during one tick.
struct Controls {
    bool forward = false;
    bool back = false;
    bool left = false;
    bool right = false;
    bool shoot = false;
    bool start = false;
    /// Angles to turn by: to the left, and up.
    Fixed turn = 0;
    Fixed look = 0;

    bool operator==(const Controls&) const = default;
};

struct World {
    std::int64_t tick = 0;
    Phase phase = Phase::title;
    /// The tick at which the phase began.
    std::int64_t phaseStart = 0;
    /// How much of the night has passed, up to nightTicks.
    int night = 0;
    int fuel = mostFuel * 3 / 4;
    int score = 0;
    int bestScore = 0;
    /// Hits since the last miss.
    int streak = 0;
    std::minstd_rand random;
    Player player;
    std::array<Golem, 64> golems;
    std::array<Ember, 32> embers;
    /// A ring: a new event replaces the oldest.
    std::array<Event, 64> events;
    std::size_t nextEvent = 0;
};
// [end world]

} // namespace steps::game
