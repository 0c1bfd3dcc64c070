#include "oracle.hpp"

#include "../program/systems.hpp"
#include "shared/viewer.hpp"

namespace steps::test {
namespace {

/// A place, and three axes there.
struct Axes {
    Vec origin;
    Vec x{1, 0, 0};
    Vec y{0, 1, 0};
    Vec z{0, 0, 1};
};

/// Turns `from` toward `to`, and `to` with it.
void swing(Vec& from, Vec& to, double degrees) {
    const double angle = degrees / 360 * wholeTurn;
    const Vec old = from;
    from = std::cos(angle) * from + std::sin(angle) * to;
    to = std::cos(angle) * to - std::sin(angle) * old;
}

Axes axesOf(const Orrery& orrery, const Body& body, double seconds) {
    std::vector<const Body*> ancestors{&body};
    for (auto parent = body.parent; parent; parent = ancestors.back()->parent) {
        ancestors.push_back(&orrery.bodies[*parent]);
    }
    Axes axes;
    for (; !ancestors.empty(); ancestors.pop_back()) {
        const Body& step = *ancestors.back();
        swing(axes.x, axes.y, step.tilt);
        swing(axes.z, axes.x, step.phase + step.orbitSpeed * seconds);
        axes.origin = axes.origin + step.orbitRadius * axes.x;
    }
    swing(axes.z, axes.x, body.spinSpeed * seconds);
    return axes;
}

Vec paintBody(const Body& body, const Axes& axes, Vec point) {
    const Vec normal = unit(point - axes.origin);
    const bool dark = dot(normal, axes.x) * dot(normal, axes.y) * dot(normal, axes.z) < 0;
    const double light = body.shines ? 1 : 0.1 + 0.9 * std::max(0.0, -dot(normal, unit(point)));
    return (dark ? 0.6 : 1) * light * toVec(body.color);
}

} // namespace

Scene expectedOrrery(const Shot& shot, std::uint32_t seed, const Picture& actual) {
    const Orrery orrery = makeOrrery(shot.scene, seed);
    std::vector<Axes> places;
    places.reserve(orrery.bodies.size());
    for (const Body& body : orrery.bodies) {
        places.push_back(axesOf(orrery, body, secondsAt(static_cast<int>(shot.frames))));
    }
    Viewer viewer = toViewer(orrery.camera);
    viewer.target = places[orrery.followed].origin;
    return [=, &actual](double x, double y) {
        const Ray ray = viewer.rayThrough(actual, x, y);
        const Vec along = unit(ray.along);
        double nearest = 1e9;
        Vec light = nightLight;
        for (std::size_t index = 0; index < places.size(); ++index) {
            const Body& body = orrery.bodies[index];
            const Vec toCenter = places[index].origin - ray.from;
            const double closest = dot(toCenter, along);
            const double inside = body.radius * body.radius - dot(toCenter, toCenter) + closest * closest;
            if (inside >= 0 && closest - std::sqrt(inside) < nearest) {
                nearest = closest - std::sqrt(inside);
                light = paintBody(body, places[index], ray.from + nearest * along);
            }
        }
        return light;
    };
}

} // namespace steps::test
