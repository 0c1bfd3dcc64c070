#include "yards.hpp"

#include "shared/orbiting.hpp"

int main(int argc, char** argv) {
    return steps::runOrbiting(argc, argv, "Shows a ruin under a moving sun. Drag to look around.",
                              {"ruin", "lighting", "hard", "soft", "outside", "moving", "mixed"},
                              steps::makeYard, steps::showYard);
}
