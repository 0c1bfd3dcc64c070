#include "islands.hpp"

#include "shared/orbiting.hpp"

int main(int argc, char** argv) {
    return steps::runOrbiting(
        argc, argv, "Shows an island with roads. Drag to look around.",
        {"island", "islet", "shape", "lighting", "texture", "mipmaps", "roads", "large"}, steps::makeTerrain,
        steps::showTerrain);
}
