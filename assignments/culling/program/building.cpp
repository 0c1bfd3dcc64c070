#include "building.hpp"

#include "shared/dice.hpp"

#include <algorithm>
#include <cmath>

namespace steps {
namespace {

constexpr float halfRoom = roomWidth / 2;
constexpr float roomHeight = 4;
constexpr glm::vec3 upward{0, 1, 0};
constexpr glm::vec3 eyeHeight{0, 1.7f, 0};

/// On the floor. A cell may also lie outside the building.
glm::vec3 centerOfCell(glm::ivec2 cell) {
    const glm::vec2 place = roomWidth * (glm::vec2{cell} + 0.5f - roomsPerSide / 2.0f);
    return {place.x, 0, place.y};
}

glm::vec3 centerOfRoom(std::uint32_t room) {
    return centerOfCell({room % roomsPerSide, room / roomsPerSide});
}

/// At the height of the eye.
glm::vec3 centerOfDoorway(const Doorway& doorway) {
    return (doorway.low + doorway.high) * glm::vec3{0.5f, 0, 0.5f} + eyeHeight;
}

std::vector<std::uint32_t> neighborsOf(std::uint32_t room) {
    std::vector<std::uint32_t> neighbors;
    for (std::uint32_t other = 0; other < roomsInBuilding; ++other) {
        if (glm::distance(centerOfRoom(room), centerOfRoom(other)) == roomWidth) {
            neighbors.push_back(other);
        }
    }
    return neighbors;
}

float yawToward(glm::vec3 from, glm::vec3 to) {
    return glm::degrees(std::atan2(from.x - to.x, from.z - to.z));
}

/// `offset` is from the middle of the wall.
Doorway makeDoorway(Dice& dice, std::array<std::uint32_t, 2> rooms, float offset) {
    const glm::vec3 first = centerOfRoom(rooms[0]);
    const glm::vec3 second = centerOfRoom(rooms[1]);
    const glm::vec3 along = glm::abs(glm::cross(second - first, upward)) / roomWidth;
    const glm::vec3 center = (first + second) / 2.0f + offset * along;
    const glm::vec3 half = dice.between(0.8f, 1.3f) * along;
    dice.shuffle(rooms);
    return {.low = center - half, .high = center + half + dice.between(2.3f, 3) * upward, .rooms = rooms};
}

/// A depth-first search, which leaves exactly one way between any two rooms. Returns the points on its way.
std::vector<glm::vec3> digTree(Dice& dice, std::vector<Doorway>& doorways) {
    std::vector<glm::vec3> route;
    std::array<bool, roomsInBuilding> reached{};
    std::vector<std::uint32_t> rooms{dice.roll(0, roomsInBuilding - 1)};
    std::vector<glm::vec3> waysBack;
    while (true) {
        reached.at(rooms.back()) = true;
        std::vector<std::uint32_t> choices = neighborsOf(rooms.back());
        std::erase_if(choices, [&](std::uint32_t room) { return reached.at(room); });
        if (choices.empty() && waysBack.empty()) {
            return route;
        }
        route.push_back(centerOfRoom(rooms.back()) + eyeHeight);
        if (choices.empty()) {
            route.push_back(waysBack.back());
            waysBack.pop_back();
            rooms.pop_back();
        } else {
            const std::uint32_t next = dice.pick(choices);
            doorways.push_back(makeDoorway(dice, {rooms.back(), next}, dice.between(-1.2f, 1.2f)));
            route.push_back(centerOfDoorway(doorways.back()));
            waysBack.push_back(route.back());
            rooms.push_back(next);
        }
    }
}

/// Gives two doorways each to one in `rarity` of the walls that have none.
void digLoops(Dice& dice, std::uint32_t rarity, std::vector<Doorway>& doorways) {
    for (std::uint32_t room = 0; room < roomsInBuilding; ++room) {
        for (const std::uint32_t other : neighborsOf(room)) {
            const std::array pair{room, other};
            const auto joins = [&](const Doorway& each) {
                return std::ranges::is_permutation(each.rooms, pair);
            };
            if (room < other && std::ranges::none_of(doorways, joins) && dice.oneIn(rarity)) {
                doorways.push_back(makeDoorway(dice, pair, dice.between(-2.2f, -1.7f)));
                doorways.push_back(makeDoorway(dice, pair, dice.between(1.7f, 2.2f)));
            }
        }
    }
}

/// Parts that meet differ in thickness and overlap, so there are no cracks and no faces in the same plane.
void buildWall(Building& building, glm::vec3 middle, glm::vec3 along) {
    const auto addPart = [&](glm::vec2 low, glm::vec2 high, float thickness, glm::vec3 color) {
        const glm::vec2 center = (low + high) / 2.0f;
        const glm::vec2 size = high - low;
        const glm::vec3 across = glm::abs(glm::cross(along, upward));
        building.walls.push_back({.center = middle + center.x * along + center.y * upward,
                                  .size = size.x * along + size.y * upward + thickness * across,
                                  .color = color});
    };
    const glm::vec3 plaster{0.8f, 0.76f, 0.7f};
    float start = -halfRoom;
    // A wall's doorways are already in order along it.
    for (const Doorway& doorway : building.doorways) {
        if (glm::distance(centerOfDoorway(doorway) - eyeHeight, middle) < halfRoom) {
            const float from = glm::dot(doorway.low - middle, along);
            const float to = glm::dot(doorway.high - middle, along);
            addPart({start, -0.1f}, {from, roomHeight + 0.1f}, 0.3f, plaster);
            addPart({from - 0.1f, doorway.high.y}, {to + 0.1f, roomHeight}, 0.16f, {0.22f, 0.13f, 0.08f});
            start = to;
        }
    }
    addPart({start, -0.1f}, {halfRoom, roomHeight + 0.1f}, 0.3f, plaster);
}

void buildWalls(Building& building) {
    constexpr int side = roomsPerSide;
    constexpr float width = side * roomWidth + 1;
    building.walls.push_back(
        {.center = -0.5f * upward, .size = {width, 1, width}, .color = glm::vec3{0.07f}});
    for (int z = 0; z <= side; ++z) {
        for (int x = 0; x <= side; ++x) {
            const glm::vec3 corner = centerOfCell({x, z}) - glm::vec3{halfRoom, 0, halfRoom};
            building.walls.push_back({.center = corner + roomHeight / 2 * upward,
                                      .size = {0.6f, roomHeight + 0.4f, 0.6f},
                                      .color = glm::vec3{0.5f}});
            if (x < side) {
                buildWall(building, corner + glm::vec3{halfRoom, 0, 0}, {1, 0, 0});
            }
            if (z < side) {
                buildWall(building, corner + glm::vec3{0, 0, halfRoom}, {0, 0, 1});
            }
        }
    }
}

/// Somewhere in a room, with a doorway in view.
TourStop makeStopInRoom(Dice& dice, const Doorway& doorway) {
    const glm::vec3 aside{dice.between(-1.5f, 1.5f), dice.between(-0.5f, 0.5f), dice.between(-1.5f, 1.5f)};
    const glm::vec3 eye = centerOfRoom(dice.pick(doorway.rooms)) + eyeHeight + aside;
    return {.eye = eye,
            .yaw = yawToward(eye, centerOfDoorway(doorway)) + dice.between(-35, 35),
            .pitch = dice.between(-20, 20)};
}

/// `distance` before a doorway, turned by `degrees` from looking straight through it.
TourStop makeStopInDoorway(Dice& dice, const Doorway& doorway, float distance, float degrees) {
    const glm::vec3 through = (centerOfRoom(doorway.rooms[1]) - centerOfRoom(doorway.rooms[0])) / roomWidth;
    return {.eye = centerOfDoorway(doorway) - distance * through,
            .yaw = yawToward({}, through) + degrees + dice.between(-10, 10),
            .pitch = dice.between(-15, 15)};
}

std::vector<TourStop> makeJumps(Dice& dice, const std::vector<Doorway>& doorways, bool inDoorways) {
    std::vector<TourStop> stops;
    for (const float distance : {0.0f, 0.04f, 0.15f, 0.5f}) {
        for (const float degrees : {0.0f, 65.0f, -100.0f}) {
            const Doorway doorway = dice.pick(doorways);
            stops.push_back(inDoorways ? makeStopInDoorway(dice, doorway, distance, degrees)
                                       : makeStopInRoom(dice, doorway));
        }
    }
    return stops;
}

bool isNearTour(const Building& building, glm::vec3 point, float reach) {
    for (std::size_t index = 0; index < building.stops.size(); ++index) {
        glm::vec3 nearest = building.stops[index].eye;
        if (building.walks) {
            const glm::vec3 step = building.stops[(index + 1) % building.stops.size()].eye - nearest;
            nearest += std::clamp(glm::dot(point - nearest, step) / glm::dot(step, step), 0.0f, 1.0f) * step;
        }
        if (glm::distance(point, nearest) < reach) {
            return true;
        }
    }
    return false;
}

void scatterPlanks(Dice& dice, Building& building) {
    while (building.planks.size() < planksInBuilding) {
        const std::uint32_t room = dice.roll(0, roomsInBuilding - 1);
        std::array size{dice.between(0.8f, 1.8f), dice.between(0.1f, 0.2f), 0.05f};
        const float radius = size[0] / 2 + 0.05f;
        dice.shuffle(size);
        const float reach = halfRoom - 0.3f - radius;
        const glm::vec3 place{dice.between(-reach, reach), dice.between(radius, roomHeight - radius),
                              dice.between(-reach, reach)};
        const glm::vec3 hue{toVec4(rainbow(0.382 * room + dice.between(0, 0.12f)))};
        const glm::vec3 axis{dice.between(-1, 1), dice.between(0.1f, 1), dice.between(-1, 1)};
        const SpinningBox plank{.center = centerOfRoom(room) + place,
                                .size = {size[0], size[1], size[2]},
                                .color = 0.08f + 0.9f * hue,
                                .axis = glm::normalize(axis),
                                .angle = dice.between(0, glm::two_pi<float>()),
                                .speed = dice.between(0.2f, 0.7f),
                                .room = room};
        if (!isNearTour(building, plank.center, radius + 0.7f)) {
            building.planks.push_back(plank);
        }
    }
}

} // namespace

Building makeBuilding(const std::string& scene, std::uint32_t seed) {
    Dice dice{seed};
    Building building{.walks = scene == "walk"};
    const std::vector<glm::vec3> route = digTree(dice, building.doorways);
    if (building.walks || scene == "loops") {
        digLoops(dice, building.walks ? 2 : 1, building.doorways);
    }
    buildWalls(building);
    dice.shuffle(building.doorways);
    if (building.walks) {
        for (std::size_t index = 0; index < route.size(); ++index) {
            const glm::vec3 next = route[(index + 1) % route.size()];
            building.stops.push_back({.eye = route[index], .yaw = yawToward(route[index], next)});
        }
    } else {
        building.stops = makeJumps(dice, building.doorways, scene == "doorways");
    }
    scatterPlanks(dice, building);
    return building;
}

TourStop stopAt(const Building& building, double seconds) {
    const std::vector<TourStop>& stops = building.stops;
    const double steps = building.walks ? seconds / 3 : seconds;
    const auto index = static_cast<std::size_t>(steps);
    TourStop stop = stops[index % stops.size()];
    if (building.walks) {
        const auto share = static_cast<float>(steps - std::floor(steps));
        const TourStop& next = stops[(index + 1) % stops.size()];
        stop.eye = glm::mix(stop.eye, next.eye, share);
        stop.yaw += glm::smoothstep(0.4f, 1.0f, share) * std::remainder(next.yaw - stop.yaw, 360.0f);
    }
    return stop;
}

OrbitCamera cameraAt(const TourStop& stop) {
    OrbitCamera camera{.yaw = stop.yaw, .pitch = stop.pitch, .distance = 1, .fieldOfView = 65};
    camera.target = stop.eye - camera.eye();
    return camera;
}

std::uint32_t roomAt(glm::vec3 point) {
    const glm::uvec2 cell{glm::vec2{point.x, point.z} / roomWidth + roomsPerSide / 2.0f};
    return cell.x + roomsPerSide * cell.y;
}

void placeBoxes(std::span<const SpinningBox> boxes, double seconds, std::vector<Plank>& placed) {
    placed.clear();
    for (const SpinningBox& box : boxes) {
        const float angle = box.angle + box.speed * static_cast<float>(seconds);
        const glm::mat4 turned = glm::rotate(glm::translate(glm::mat4{1}, box.center), angle, box.axis);
        placed.push_back({.cubeToWorld = glm::scale(turned, box.size), .color = box.color, .room = box.room});
    }
}

} // namespace steps
