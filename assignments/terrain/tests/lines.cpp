#include "lines.hpp"

#include "oracle.hpp"

#include "shared/conduct.hpp"
#include "support/catch.hpp"

namespace steps::test {
namespace {

Judgment judgeChain(const Run& run) {
    // The scene's map has 64x64 texels.
    for (const Call& image : run.trace.all("vkCreateImage")) {
        if (image["extent"]["width"] == 64 && image["mipLevels"] == 7) {
            return std::nullopt;
        }
    }
    return Problem{"The map must be one image with every level, down to 1x1. See chapter 20."};
}

} // namespace

void judgeTerrain(Visibility visibility) {
    const auto wide = [](const char* scene) { return Shot{.scene = scene, .width = 220, .height = 150}; };
    // A sampler may round its weights, and each level of a chain is rounded to bytes.
    DrawingJudge rubric{{.unit = "terrain",
                         .visibility = visibility,
                         .oracle = expectedTerrain,
                         .slack = {.channel = 3},
                         .first = wide("shape")}};
    rubric.picture("shape", wide("shape"),
                   "Hills with snow and no shading are wrong. Check each cell's diagonal, the winding, the "
                   "depth test, and that rows and columns are not swapped.");
    rubric.picture("lighting", wide("lighting"),
                   "The sunlight is wrong. Check the normal of each point, and normalize again after it is "
                   "interpolated.");
    rubric.picture("texture", wide("texture"),
                   "The map at full size is wrong. Check its coordinates at the last row and column, its "
                   "sRGB format, and the sampler's filter and address mode.");
    rubric.picture("mipmaps", wide("mipmaps"),
                   "The map's smaller levels are wrong. Check the level that the shader asks for, that the "
                   "sampler blends two levels, and that light is averaged, not bytes.",
                   judgeChain);
    rubric.picture("roads", wide("roads"),
                   "Roads are wrong in the smaller levels. A texel's alpha is the largest of those that it "
                   "covers, which a blit cannot work out.");
    rubric.picture("large", wide("large"),
                   "A grid of over 65,536 points with a long, thin map is wrong. Check the type of the "
                   "indices, and the levels that are one texel high.");
    rubric.conduct({.scene = "islet", .width = 163, .height = 121, .frames = 5});
}

TEST_CASE("the terrain meets the rubric on the scenes that `check` uses", "[visible]") {
    judgeTerrain(Visibility::visible);
}

} // namespace steps::test
