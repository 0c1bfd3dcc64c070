#include "lines.hpp"

#include "oracle.hpp"

#include "support/catch.hpp"

#include <algorithm>

namespace steps::test {
namespace {

Judgment judgeChain(const Run& run) {
    // The scene's map has 64x64 texels.
    const Trace chains = run.trace.all("vkCreateImage").where([](const Call& image) {
        return image["extent"]["width"] == 64 && image["extent"]["height"] == 64 && image["mipLevels"] == 7;
    });
    if (chains.empty()) {
        return Problem{"The map must be one image with every level, down to 1x1. See chapter 20."};
    }
    if (std::ranges::none_of(
            chains, [](const Call& image) { return image["format"] == "VK_FORMAT_R8G8B8A8_SRGB"; })) {
        return Problem{"The map's image must have the format eR8G8B8A8Srgb.",
                       "It has " + chains[0]["format"].json() + '.'};
    }
    for (const Call& sampler : run.trace.all("vkCreateSampler")) {
        if (sampler["anisotropyEnable"].boolean() && sampler["maxAnisotropy"].number() > 1) {
            return Problem{
                "The map's sampler must have no anisotropy, which gives other colors on each GPU."};
        }
    }
    return std::nullopt;
}

} // namespace

void judgeTerrain(Visibility visibility) {
    const auto wide = [](const char* scene) { return Shot{.scene = scene, .width = 220, .height = 150}; };
    const Shot islet = dragged({.scene = "islet", .width = 148, .height = 107, .frames = 5});
    // A sampler may round its weights, and each level of a chain is rounded to bytes.
    DrawingJudge rubric{{.unit = "terrain",
                         .visibility = visibility,
                         .oracle = expectedTerrain,
                         .slack = {.channel = 3},
                         .first = wide("shape"),
                         .solids = Solids{},
                         .code = "terrain.cpp",
                         .followsResize = true}};
    rubric.picture(
        "shape", wide("shape"),
        "Hills with snow and no shading are wrong. In terrain.cpp, check each cell's diagonal, that "
        "rows and columns are not swapped, and the map's sRGB format. In terrain.frag, check the snow.");
    rubric.picture(
        "lighting", wide("lighting"),
        "The sunlight is wrong. In terrain.cpp, check the normal of each point, at the grid's edges "
        "too. In terrain.frag, normalize it again, and let no dot product go below 0.");
    rubric.picture("texture", wide("texture"),
                   "The map at full size is wrong. In terrain.cpp, check its coordinates at the last row and "
                   "column, its sRGB format, and the sampler's filter and address mode. Check the level that "
                   "terrain.frag asks for.");
    rubric.picture(
        "mipmaps", wide("mipmaps"),
        "The map's smaller levels are wrong. Check the level that terrain.frag asks for, and the eye that it "
        "gets. In "
        "terrain.cpp, check that the sampler blends two levels, and that light is averaged, not bytes.",
        judgeChain);
    rubric.picture(
        "roads", dragged({.scene = "roads", .width = 160, .height = 185, .frames = 2}),
        "Roads are wrong in the smaller levels. In terrain.cpp, a texel's alpha is the largest of "
        "those that it covers, which a blit cannot work out. Check their color in terrain.frag too.");
    rubric.picture(
        "large", wide("large"),
        "A grid of over 65,536 points with a long, thin map is wrong. In terrain.cpp, check the type "
        "of the indices, and the levels that are one texel high.");
    rubric.wholePicture(
        "large", islet,
        "An islet with snow, sun and a tall, thin map is wrong. In terrain.cpp, check the levels "
        "that are one texel wide, and the last one. In terrain.frag, snow covers roads, and is lit.");
    rubric.conduct(islet);
}

TEST_CASE("the terrain meets the rubric on the scenes that `check` uses", "[visible]") {
    judgeTerrain(Visibility::visible);
}

} // namespace steps::test
