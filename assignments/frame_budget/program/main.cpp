#include "towns.hpp"

#include "shared/orbiting.hpp"

int main(int argc, char** argv) {
    return steps::runOrbiting(argc, argv, "Circles over a town. Drag to look around.", {"stroll", "whirl"},
                              steps::makeTown, steps::showTown);
}
