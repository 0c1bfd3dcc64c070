#include "45_game/rules.hpp"

#include "45_game/picking.hpp"

#include <algorithm>

namespace steps::game {
namespace {

// [begin waves]
/// Who comes during one hour of the night. A pack arrives every six seconds.
struct Wave {
    int walkers = 0;
    /// More walkers, who come from another side.
    int flankers = 0;
    int hunters = 0;
    /// How many of the hour's packs bring a giant.
    int giants = 0;
    /// The fuel that the fire burns in each tick.
    int cold = 1;
};

constexpr std::array<Wave, 5> waves{{
    {.walkers = 4},
    {.walkers = 5, .hunters = 1},
    {.walkers = 6, .flankers = 1, .hunters = 1, .giants = 1},
    {.walkers = 8, .flankers = 2, .hunters = 2, .giants = 2, .cold = 2},
    {.walkers = 11, .flankers = 4, .hunters = 2, .giants = 4, .cold = 2},
}};
// [end waves]

constexpr int packTicks = 6 * ticksPerSecond;
constexpr int reloadTicks = 13;
constexpr int emberFuel = mostFuel / 25;
constexpr Fixed burstRadius = 1900;

// [begin roll]
/// From 0 up to `count`. The standard fixes an engine's numbers, but not what a distribution makes of them.
Fixed roll(World& world, Fixed count) {
    return static_cast<Fixed>(world.random()) % count;
}
// [end roll]

void report(World& world, EventType type, Vector position, Kind kind = Kind::walker) {
    world.events[world.nextEvent] = {.type = type, .tick = world.tick, .position = position, .kind = kind};
    world.nextEvent = (world.nextEvent + 1) % world.events.size();
}

Sphere footprintOf(const Golem& golem) {
    return {golem.position, 400 * breedOf(golem.kind).size / 100};
}

Vector outsideStones(Sphere mover) {
    for (const Vector stone : stones) {
        mover.center = pushOut(mover, {stone, stoneRadius});
    }
    return mover.center;
}

// [begin move]
void movePlayer(World& world, const Controls& controls) {
    Player& player = world.player;
    player.yaw = (player.yaw + controls.turn) % (360 * degree);
    player.pitch = std::clamp(player.pitch + controls.look, -80 * degree, 80 * degree);

    const Vector ahead = scaled(directionOf(player.yaw), controls.forward - controls.back, 1);
    const Vector aside = scaled(directionOf(player.yaw + 90 * degree), controls.left - controls.right, 1);
    Vector position = player.position + withLength(ahead + aside, playerSpeed);

    for (const Golem& golem : world.golems) {
        if (golem.exists && golem.kind != Kind::hunter) {
            position = pushOut({position, playerRadius}, footprintOf(golem));
        }
    }
    position = outsideStones({pushOut({position, playerRadius}, firePit), playerRadius});
    player.position =
        isWithin(position, {}, clearingRadius) ? position : withLength(position, clearingRadius);
}
// [end move]

void hurt(Golem& golem, int damage) {
    golem.health -= damage;
    golem.stunned = 6;
}

void shoot(World& world, const Controls& controls) {
    Player& player = world.player;
    player.reload = std::max(player.reload - 1, 0);
    if (!controls.shoot || player.reload > 0) {
        return;
    }
    player.reload = reloadTicks;
    const Ray aim = aimOf(player);
    const Pick target = pick(world, aim);
    report(world, EventType::shot, aim.at(target.distance));
    world.streak = target.golem ? world.streak + 1 : 0;
    if (target.golem) {
        hurt(world.golems[*target.golem], target.head ? 2 : 1);
        report(world, EventType::hit, aim.at(target.distance));
    }
}

void spawn(World& world, Kind kind, int count, Fixed bearing) {
    for (Golem& golem : world.golems) {
        if (!golem.exists && count-- > 0) {
            // Two statements, because C++ may evaluate the arguments of one call in any order.
            const Fixed angle = bearing + roll(world, 30 * degree) - 15 * degree;
            const Fixed distance = clearingRadius - roll(world, 4 * meter);
            golem = {.exists = true,
                     .kind = kind,
                     .position = withLength(directionOf(angle), distance),
                     .health = breedOf(kind).health};
        }
    }
}

void sendPack(World& world) {
    const Wave& wave = waves.at(world.night / hourTicks);
    const int packsLeft = (hourTicks - world.night % hourTicks) / packTicks - 1;
    // The last seconds of each hour are a rest.
    if (world.night % packTicks != 0 || packsLeft == 0) {
        return;
    }
    // The first pack comes from where the player is looking.
    const Fixed bearing = world.night == 0 ? 15 * degree : roll(world, 360 * degree);
    spawn(world, Kind::giant, packsLeft % 2 == 1 && packsLeft / 2 < wave.giants ? 1 : 0, bearing);
    spawn(world, Kind::walker, wave.walkers, bearing);
    spawn(world, Kind::hunter, wave.hunters, bearing);
    spawn(world, Kind::walker, wave.flankers, bearing + 80 * degree);
}

/// Its shards hurt its neighbors, so one shot can start a chain.
void shatter(World& world, Golem& golem) {
    golem.exists = false;
    world.score += breedOf(golem.kind).points * multiplierOf(world);
    report(world, EventType::shatter, golem.position, golem.kind);
    for (Golem& other : world.golems) {
        if (other.exists && isWithin(other.position, golem.position, burstRadius)) {
            hurt(other, 1);
        }
    }
    if (golem.kind == Kind::giant || roll(world, 2) == 0) {
        *std::ranges::min_element(world.embers, {}, &Ember::ticksLeft) = {golem.position, emberTicks};
    }
}

void walk(World& world, Golem& golem) {
    const Breed breed = breedOf(golem.kind);
    const Vector goal = goalOf(world, golem);
    Sphere body = footprintOf(golem);
    body.center = body.center + withLength(goal - body.center, breed.speed);
    for (const Golem& other : world.golems) {
        // A giant pushes the others aside, and is not pushed by them.
        if (other.exists && &other != &golem && (golem.kind != Kind::giant || other.kind == Kind::giant)) {
            body.center = pushOut(body, footprintOf(other));
        }
    }
    golem.position = outsideStones(body);

    if (golem.kind == Kind::hunter && isWithin(golem.position, goal, body.radius + playerRadius)) {
        golem.exists = false;
        world.player.hearts = std::max(world.player.hearts - 1, 0);
        report(world, EventType::bite, golem.position, golem.kind);
    } else if (isWithin(golem.position, firePit.center, body.radius + firePit.radius)) {
        golem.exists = false;
        world.fuel -= breed.chill;
        // A hunter only melts.
        report(world, breed.chill > 0 ? EventType::chill : EventType::shatter, golem.position, golem.kind);
    }
}

void moveGolem(World& world, Golem& golem) {
    ++golem.age;
    if (golem.stunned > 0) {
        --golem.stunned;
    } else if (golem.health <= 0) {
        shatter(world, golem);
    } else if (golem.isUp()) {
        walk(world, golem);
    }
}

void moveEmber(World& world, Ember& ember) {
    --ember.ticksLeft;
    const Vector player = world.player.position;
    if (isWithin(ember.position, player, 700)) {
        ember.ticksLeft = 0;
        world.fuel += emberFuel;
        report(world, EventType::pickUp, ember.position);
    } else if (isWithin(ember.position, player, 4 * meter)) {
        ember.position = ember.position + withLength(player - ember.position, 2 * playerSpeed);
    }
}

void passTime(World& world) {
    world.fuel = std::clamp(world.fuel - waves.at(world.night / hourTicks).cold, 0, mostFuel);
    ++world.night;
    if (world.fuel == 0 || world.player.hearts == 0) {
        world.phase = Phase::lost;
    } else if (world.night == nightTicks) {
        world.phase = Phase::won;
        for (Golem& golem : world.golems) {
            if (golem.exists) {
                shatter(world, golem);
            }
        }
    } else if (world.night % hourTicks == 0) {
        world.player.hearts = std::min(world.player.hearts + 1, mostHearts);
    }
    if (world.phase != Phase::playing) {
        world.phaseStart = world.tick;
        world.bestScore = std::max(world.bestScore, world.score);
    }
}

} // namespace

// [begin step]
void step(World& world, const Controls& controls) {
    ++world.tick;
    if (world.phase != Phase::playing) {
        // The moment at which the player starts decides which night it will be.
        world.random.discard(1);
        if (controls.start) {
            world = {.tick = world.tick,
                     .phase = Phase::playing,
                     .phaseStart = world.tick,
                     .bestScore = world.bestScore,
                     .random = world.random};
        }
        return;
    }
    movePlayer(world, controls);
    shoot(world, controls);
    sendPack(world);
    for (Golem& golem : world.golems) {
        if (golem.exists) {
            moveGolem(world, golem);
        }
    }
    for (Ember& ember : world.embers) {
        if (ember.ticksLeft > 0) {
            moveEmber(world, ember);
        }
    }
    passTime(world);
}
// [end step]

Vector goalOf(const World& world, const Golem& golem) {
    return golem.kind == Kind::hunter ? world.player.position : firePit.center;
}

int multiplierOf(const World& world) {
    return std::min(1 + world.streak / 5, 5);
}

std::uint32_t checksumOf(const World& world) {
    // It takes the members one by one, because a struct's bytes include padding.
    std::uint32_t sum = 0;
    const auto add = [&](std::initializer_list<std::int64_t> values) {
        for (const std::int64_t value : values) {
            sum = (sum ^ static_cast<std::uint32_t>(value)) * 16'777'619u + 1;
        }
    };
    std::minstd_rand random = world.random;
    add({world.tick, static_cast<int>(world.phase), world.night, world.fuel, world.score, world.streak,
         static_cast<std::int64_t>(random())});
    const Player& player = world.player;
    add({player.position.x, player.position.z, player.yaw, player.pitch, player.hearts, player.reload});
    for (const Golem& golem : world.golems) {
        add({golem.exists, static_cast<int>(golem.kind), golem.position.x, golem.position.z, golem.health,
             golem.age, golem.stunned});
    }
    for (const Ember& ember : world.embers) {
        add({ember.position.x, ember.position.z, ember.ticksLeft});
    }
    return sum;
}

} // namespace steps::game
