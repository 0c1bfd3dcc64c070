#include "systems.hpp"

#include "shared/orbiting.hpp"

int main(int argc, char** argv) {
    return steps::runOrbiting(argc, argv, "Shows planets and their moons. Drag to look around.",
                              {"system", "globe", "orbits", "hierarchy", "lighting", "depth", "camera"},
                              steps::makeOrrery, steps::showOrrery);
}
