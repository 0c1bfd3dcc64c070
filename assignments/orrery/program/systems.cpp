#include "systems.hpp"

#include "shared/dice.hpp"

#include <algorithm>

namespace steps {
namespace {

class SystemMaker {
public:
    /// A test sees only the first few frames, so its bodies have to be fast.
    SystemMaker(std::uint32_t seed, float speed, bool shining)
        : dice{seed}, speed_{speed}, shining_{shining} {
        orrery.bodies.push_back({.spinSpeed = speed * dice.between(5, 9), .color = {1, 0.7f, 0.2f}});
        orrery.camera = {.yaw = dice.between(0, 360), .pitch = 80, .distance = 14};
    }

    std::size_t add(std::size_t parent, float orbitRadius, float radius) {
        orrery.bodies.push_back({
            .parent = parent,
            .orbitRadius = orbitRadius,
            .tilt = dice.between(6, 14) * (dice.oneIn(2) ? 1.0f : -1.0f),
            .phase = dice.between(0, 360),
            .orbitSpeed = speed_ * dice.between(15, 30) / orbitRadius,
            .radius = radius * dice.between(0.85f, 1),
            .spinSpeed = speed_ * dice.between(-30, 30),
            .color = 0.25f + 0.75f * glm::vec3{toVec4(rainbow(dice.between(0, 1)))},
            .shines = shining_,
        });
        return orrery.bodies.size() - 1;
    }

    /// Puts each body before its parent.
    void reverse() {
        const std::size_t last = orrery.bodies.size() - 1;
        std::ranges::reverse(orrery.bodies);
        for (Body& body : orrery.bodies) {
            body.parent = body.parent ? std::optional{last - *body.parent} : std::nullopt;
        }
        orrery.followed = last - orrery.followed;
    }

    Dice dice;
    Orrery orrery;

private:
    float speed_;
    bool shining_;
};

Orrery makeWholeSystem(std::uint32_t seed) {
    SystemMaker maker{seed, 3, false};
    for (const float distance : {2.2f, 3.8f, 6.8f}) {
        const std::size_t planet = maker.add(0, distance, 0.2f + distance / 11);
        maker.add(maker.add(planet, 0.5f + distance / 8, 0.18f), 0.3f, 0.07f);
        maker.add(planet, 0.4f + distance / 10, 0.1f);
    }
    while (maker.orrery.bodies.size() < 50) {
        maker.add(0, maker.dice.between(5, 5.6f), maker.dice.between(0.05f, 0.14f));
    }
    maker.reverse();
    maker.orrery.camera.pitch = 30;
    maker.orrery.camera.distance = 12.5f;
    return maker.orrery;
}

} // namespace

Orrery makeOrrery(const std::string& scene, std::uint32_t seed) {
    if (scene == "system") {
        return makeWholeSystem(seed);
    }
    SystemMaker maker{seed, 40, scene != "lighting"};
    OrbitCamera& camera = maker.orrery.camera;
    if (scene == "globe") {
        camera.pitch = 25;
        camera.distance = 3.5f;
    } else if (scene == "hierarchy") {
        maker.add(maker.add(maker.add(0, 3.6f, 0.5f), 1.5f, 0.3f), 0.6f, 0.2f);
        maker.reverse();
        // A body with no parent may have an orbit too. This one's moons come after it.
        const std::size_t wanderer = maker.add(0, 3.6f, 0.45f);
        std::vector<Body>& bodies = maker.orrery.bodies;
        bodies[wanderer].parent.reset();
        // It stays across the sun from the planet, so that no body covers another.
        bodies[wanderer].phase = bodies[2].phase + 180;
        bodies[wanderer].orbitSpeed = bodies[2].orbitSpeed;
        maker.add(maker.add(wanderer, 1.4f, 0.3f), 0.6f, 0.2f);
    } else if (scene == "camera") {
        maker.orrery.followed = maker.add(maker.add(0, 3.6f, 0.6f), 1.5f, 0.4f);
        camera.fieldOfView = 52;
    } else if (scene == "depth") {
        // They cut through the sun and each other, so no order of drawing is right.
        for (int planet = 0; planet < 6; ++planet) {
            maker.add(0, 1.2f, 0.7f);
        }
        camera.pitch = 15;
        camera.distance = 6;
    } else {
        maker.add(0, 2, 0.6f);
        maker.add(0, 3.4f, 0.6f);
        maker.add(0, 4.8f, 0.6f);
    }
    return maker.orrery;
}

} // namespace steps
