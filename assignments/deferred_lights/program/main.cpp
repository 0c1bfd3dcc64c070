#include "galleries.hpp"

#include "shared/orbiting.hpp"

int main(int argc, char** argv) {
    return steps::runOrbiting(argc, argv, "Shows a gallery of polished stone and glass. Drag to look around.",
                              {"exhibition", "matte", "highlights", "crowd", "glass"}, steps::makeGallery,
                              steps::showGallery);
}
