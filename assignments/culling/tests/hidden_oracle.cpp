#include "oracle.hpp"

#include "../program/building.hpp"
#include "shared/viewer.hpp"

#include <algorithm>
#include <memory>
#include <set>
#include <utility>

namespace steps::test {
namespace {

Box boxAt(const SpinningBox& box, double seconds) {
    return {.center = toVec(box.center),
            .size = toVec(box.size),
            .color = toVec(box.color),
            .angle = box.angle + box.speed * seconds,
            .axis = toVec(box.axis)};
}

std::array<Vec, 8> cornersOf(const Box& box) {
    std::array<Vec, 8> corners;
    const Vec axis = unit(box.axis);
    for (std::size_t index = 0; index < corners.size(); ++index) {
        const auto sign = [&](std::size_t bit) { return (index & bit) != 0 ? 0.5 : -0.5; };
        const Vec arm = box.size * Vec{sign(1), sign(2), sign(4)};
        const Vec fixed = dot(arm, axis) * axis;
        corners.at(index) =
            box.center + fixed + std::cos(box.angle) * (arm - fixed) + std::sin(box.angle) * cross(axis, arm);
    }
    return corners;
}

/// A part of the picture, in pixels.
struct Area {
    double left = 0;
    double top = 0;
    double right = 0;
    double bottom = 0;

    bool operator==(const Area&) const = default;
};

/// The camera of one frame.
class Lens {
public:
    Lens(const Building& building, const Tour& tour, std::uint32_t frame) {
        const OrbitCamera camera = cameraAt(stopAt(building, frame));
        const Viewer viewer = toViewer(camera);
        const Picture size{.width = tour.width, .height = tour.height};
        room = roomAt(camera.eye());
        eye = viewer.eye();
        whole = {.right = 1.0 * tour.width, .bottom = 1.0 * tour.height};
        corner_ = viewer.rayThrough(size, 0, 0).along;
        right_ = viewer.rayThrough(size, 1, 0).along - corner_;
        down_ = viewer.rayThrough(size, 0, 1).along - corner_;
    }

    [[nodiscard]] Vec through(double x, double y) const { return corner_ + x * right_ + y * down_; }
    [[nodiscard]] double depthOf(Vec point) const { return dot(point - eye, unit(cross(right_, down_))); }

    /// For a point in front of the eye.
    [[nodiscard]] Area placeOf(Vec point) const {
        const Vec aside = 1 / depthOf(point) * (point - eye) - corner_;
        const double x = dot(aside, right_) / dot(right_, right_);
        const double y = dot(aside, down_) / dot(down_, down_);
        return {x, y, x, y};
    }

    /// The inward normals of the four planes through the eye and the area's edges.
    [[nodiscard]] std::array<Vec, 4> sidesOf(const Area& area) const {
        return {unit(cross(down_, through(area.left, 0))), unit(cross(through(area.right, 0), down_)),
                unit(cross(through(0, area.top), right_)), unit(cross(right_, through(0, area.bottom)))};
    }

    /// False where all the points are more than `radius` outside one side.
    [[nodiscard]] bool reaches(const std::array<Vec, 4>& sides, std::span<const Vec> points,
                               double radius) const {
        return std::ranges::all_of(sides, [&](Vec side) {
            return std::ranges::any_of(points, [&](Vec point) { return dot(side, point - eye) >= -radius; });
        });
    }

    Vec eye;
    std::uint32_t room = 0;
    Area whole;

private:
    Vec corner_;
    Vec right_;
    Vec down_;
};

/// Finds what a ray hits first. For speed, it sorts the boxes into square tiles of the picture.
class RayCaster {
public:
    struct Found {
        std::optional<Hit> hit;
        std::optional<std::uint32_t> plank;
    };

    RayCaster(const Building& building, const Tour& tour, std::uint32_t frame)
        : lens_{building, tour, frame}, columns_{tour.width / tileSize + 1} {
        const auto add = [&](const SpinningBox& spinning, std::optional<std::uint32_t> plank) {
            const Box box = boxAt(spinning, frame);
            const std::array corners = cornersOf(box);
            if (lens_.reaches(lens_.sidesOf(lens_.whole), corners, 0.1)) {
                items_.push_back({box, corners, lens_.depthOf(box.center) - length(box.size) / 2, plank});
            }
        };
        for (const SpinningBox& wall : building.walls) {
            add(wall, std::nullopt);
        }
        for (std::uint32_t plank = 0; plank < building.planks.size(); ++plank) {
            add(building.planks[plank], plank);
        }
        std::ranges::sort(items_, {}, &Item::leastDepth);
        for (std::uint32_t top = 0; top <= tour.height; top += tileSize) {
            for (std::uint32_t left = 0; left <= tour.width; left += tileSize) {
                fillTile({1.0 * left, 1.0 * top, 1.0 * left + tileSize, 1.0 * top + tileSize});
            }
        }
    }

    [[nodiscard]] Found cast(double x, double y) const {
        const Ray ray{lens_.eye, lens_.through(x, y)};
        const auto tileOf = [](double place) { return static_cast<std::size_t>(place) / tileSize; };
        Found found;
        for (const std::size_t index : tiles_.at(tileOf(x) + columns_ * tileOf(y))) {
            const Item& item = items_[index];
            if (found.hit && found.hit->depth < item.leastDepth) {
                break;
            }
            const std::optional<Hit> hit = hitBox(ray, item.box);
            if (hit && (!found.hit || hit->depth < found.hit->depth)) {
                found = {hit, item.plank};
            }
        }
        return found;
    }

private:
    static constexpr std::uint32_t tileSize = 8;

    struct Item {
        Box box;
        std::array<Vec, 8> corners;
        double leastDepth = 0;
        std::optional<std::uint32_t> plank;
    };

    void fillTile(const Area& area) {
        const std::array sides = lens_.sidesOf(area);
        std::vector<std::size_t>& tile = tiles_.emplace_back();
        for (std::size_t index = 0; index < items_.size(); ++index) {
            if (lens_.reaches(sides, items_[index].corners, 0)) {
                tile.push_back(index);
            }
        }
    }

    Lens lens_;
    std::size_t columns_;
    std::vector<Item> items_;
    std::vector<std::vector<std::size_t>> tiles_;
};

Area joined(const std::optional<Area>& some, const Area& other) {
    const Area first = some.value_or(other);
    return {std::min(first.left, other.left), std::min(first.top, other.top),
            std::max(first.right, other.right), std::max(first.bottom, other.bottom)};
}

/// The part of `from` that lies within the bounds of the doorway.
std::optional<Area> narrowed(const Area& from, const Doorway& doorway, const Lens& lens) {
    const Vec low = toVec(doorway.low);
    const Vec high = toVec(doorway.high);
    const Vec nearest{std::clamp(lens.eye.x, low.x, high.x), std::clamp(lens.eye.y, low.y, high.y),
                      std::clamp(lens.eye.z, low.z, high.z)};
    if (length(nearest - lens.eye) < 0.25) {
        return from;
    }
    std::optional<Area> bounds;
    const std::array corners{low, Vec{low.x, high.y, low.z}, high, Vec{high.x, low.y, high.z}};
    // From each corner in front of the eye, go toward each other corner for as long as that stays so.
    for (const Vec start : corners) {
        for (const Vec end : corners) {
            const double spare = lens.depthOf(start) - 0.01;
            const double drop = lens.depthOf(start) - lens.depthOf(end);
            if (spare >= 0) {
                bounds = joined(bounds, lens.placeOf(mix(start, end, drop > spare ? spare / drop : 1)));
            }
        }
    }
    const Area door = bounds.value_or(Area{});
    const Area both{std::max(from.left, door.left), std::max(from.top, door.top),
                    std::min(from.right, door.right), std::min(from.bottom, door.bottom)};
    return both.left < both.right && both.top < both.bottom ? std::optional{both} : std::nullopt;
}

std::vector<std::optional<Area>> areasOfRooms(const Building& building, const Lens& lens) {
    std::vector<std::optional<Area>> areas(roomsInBuilding);
    std::vector<std::pair<std::uint32_t, Area>> arrivals{{lens.room, lens.whole}};
    while (!arrivals.empty()) {
        const auto [room, area] = arrivals.back();
        arrivals.pop_back();
        const Area grown = joined(areas[room], area);
        if (std::exchange(areas[room], grown) == grown) {
            continue;
        }
        for (const Doorway& doorway : building.doorways) {
            if (std::ranges::count(doorway.rooms, room) == 0) {
                continue;
            }
            if (const std::optional<Area> next = narrowed(grown, doorway, lens)) {
                arrivals.emplace_back(doorway.rooms[0] + doorway.rooms[1] - room, *next);
            }
        }
    }
    return areas;
}

} // namespace

Scene expectedFrame(const Tour& tour, std::uint32_t frame) {
    return [caster = std::make_shared<RayCaster>(makeBuilding(tour.scene, tour.seed), tour, frame)](
               double x, double y) { return sunlit(caster->cast(x, y).hit); };
}

std::vector<std::uint32_t> planksSeen(const Tour& tour, std::uint32_t frame) {
    const RayCaster caster{makeBuilding(tour.scene, tour.seed), tour, frame};
    std::set<std::uint32_t> seen;
    for (std::uint32_t row = 0; row < tour.height; ++row) {
        for (std::uint32_t column = 0; column < tour.width; ++column) {
            const auto plankAt = [&](double x, double y) { return caster.cast(column + x, row + y).plank; };
            const std::optional<std::uint32_t> plank = plankAt(0.5, 0.5);
            if (plank && !seen.contains(*plank) && plankAt(0.375, 0.375) == plank &&
                plankAt(0.625, 0.375) == plank && plankAt(0.375, 0.625) == plank &&
                plankAt(0.625, 0.625) == plank) {
                seen.insert(*plank);
            }
        }
    }
    return {seen.begin(), seen.end()};
}

std::size_t planksKept(const Tour& tour, Step step) {
    const Building building = makeBuilding(tour.scene, tour.seed);
    std::size_t kept = 0;
    for (std::uint32_t frame = 0; frame < tour.frames; ++frame) {
        const Lens lens{building, tour, frame};
        const std::vector<std::optional<Area>> areas = areasOfRooms(building, lens);
        kept += std::ranges::count_if(building.planks, [&](const SpinningBox& plank) {
            const std::optional<Area>& area = areas[plank.room];
            if (!area && step != Step::frustum) {
                return false;
            }
            const Box box = boxAt(plank, frame);
            const std::array sides = lens.sidesOf(area && step >= Step::rectangles ? *area : lens.whole);
            return step == Step::boxes ? lens.reaches(sides, cornersOf(box), 0)
                                       : lens.reaches(sides, {&box.center, 1}, length(box.size) / 2);
        });
    }
    return kept;
}

} // namespace steps::test
