#include "14_graphics_pipeline/rendering.hpp"
#include "22_blending/blending.hpp"
#include "24_models/framing.hpp"
#include "37_renderer/renderer.hpp"
#include "common/error.hpp"
#include "drawing.hpp"
#include "models/exported.hpp"
#include "offscreen.hpp"
#include "oracles/rays.hpp"
#include "support/barriers.hpp"
#include "with_gpu.hpp"

#include <fmt/format.h>

namespace steps::test {
namespace {

constexpr const char* chapter = "37_renderer";

/// A level square, whose picture has its top toward -z.
void addLevelSquare(Model& model, float half, float height, const Material& material) {
    Primitive primitive{.firstIndex = static_cast<std::uint32_t>(model.indices.size()),
                        .indexCount = 6,
                        .firstVertex = static_cast<std::uint32_t>(model.vertices.size()),
                        .material = model.materials.size()};
    for (const glm::vec2 uv : {glm::vec2{0, 0}, {0, 1}, {1, 1}, {1, 0}}) {
        const glm::vec3 position{half * (2 * uv.x - 1), height, half * (2 * uv.y - 1)};
        model.vertices.push_back({.position = position, .normal = {0, 1, 0}, .uv = uv});
        primitive.bounds.add(position);
    }
    model.indices.insert(model.indices.end(), {0, 1, 2, 0, 2, 3});
    model.parts.push_back({.primitive = model.primitives.size()});
    model.primitives.push_back(primitive);
    model.materials.push_back(material);
}

Picture onePixel(std::uint8_t red, std::uint8_t green, std::uint8_t blue, std::uint8_t alpha = 255) {
    return {.width = 1, .height = 1, .bytes = {red, green, blue, alpha}};
}

/// Close enough that a level square fills the picture. The sun is ahead and a little to the left.
const Viewer fromAbove{.pitch = 55, .distance = 0.5};
constexpr RenderSettings sunAlone{.bearing = 0, .sunStrength = 4, .skyStrength = 0};
const Vec toSun = unit({-4, 4, -13});

struct Take {
    Viewer viewer = fromAbove;
    RenderSettings settings = sunAlone;
};

Picture drawTake(const Gpu& gpu, Renderer& renderer, const Take& take,
                 std::span<const ModelInstance> instances, const RenderHooks& hooks = {}) {
    const Vec target = take.viewer.target;
    const OrbitCamera camera{.target = {target.x, target.y, target.z},
                             .pitch = static_cast<float>(take.viewer.pitch),
                             .distance = static_cast<float>(take.viewer.distance),
                             .nearPlane = 0.01f};
    return drawOffscreen(gpu, {80, 60}, colorTarget, [&](const Frame& frame) {
        renderer.record(frame, describeView(camera, frame.extent), instances, take.settings, hooks);
    });
}

/// One renderer draws them all, in turn.
std::vector<Picture> render(const Model& model, const std::vector<Take>& takes) {
    std::vector<Picture> pictures;
    withGpu([&](const Gpu& gpu, Window&) {
        Renderer renderer{gpu, offscreenFormat, 1, 1};
        const std::array instances{ModelInstance{renderer.add(model), fitIntoUnitBall(model)}};
        renderer.resize({80, 60});
        for (const Take& take : takes) {
            pictures.push_back(drawTake(gpu, renderer, take, instances));
        }
    });
    return pictures;
}

/// Appendix B of the glTF 2.0 specification, as it is written there, for a sun that gives pi times its color.
Vec sunlitByGltf(Vec color, double metallic, double roughness, Vec n, Vec v, Vec l = toSun) {
    const double pi = wholeTurn / 2;
    const Vec h = unit(l + v);
    const double a2 = std::pow(roughness, 4);
    const double distribution = a2 / (pi * std::pow(dot(n, h) * dot(n, h) * (a2 - 1) + 1, 2));
    const auto shadowing = [&](double cosine) {
        return 1 / (std::abs(cosine) + std::sqrt(a2 + (1 - a2) * cosine * cosine));
    };
    const double specular = distribution * shadowing(dot(n, l)) * shadowing(dot(n, v));
    const double edge = std::pow(1 - std::abs(dot(v, h)), 5);
    const Vec dielectric = mix(1 / pi * color, gray(specular), 0.04 + 0.96 * edge);
    const Vec metal = specular * mix(color, gray(1), edge);
    return 4 * pi * std::max(dot(n, l), 0.0) * Vec{1, 0.75, 0.5} * mix(dielectric, metal, metallic);
}

Vec toned(Vec light) {
    return {std::sin(std::atan(light.x)), std::sin(std::atan(light.y)), std::sin(std::atan(light.z))};
}

Vec toEyeAt(const Picture& picture, double x, double y) {
    return -1 * unit(fromAbove.rayThrough(picture, x, y).along);
}

Vec sunAt(double bearing) {
    const double angle = bearing / 360 * wholeTurn;
    return {toSun.x * std::cos(angle) + toSun.z * std::sin(angle), toSun.y,
            toSun.z * std::cos(angle) - toSun.x * std::sin(angle)};
}

/// Add something at a height of 0.04. The box around it all then has a half diagonal of 1, so fitting changes
/// nothing.
Model squareOverFloor() {
    const Material white{.pbr = {.metallic = 0}};
    Model model;
    addLevelSquare(model, std::sqrt((1 - 0.04f * 0.04f) / 2), -0.04f, white);
    addLevelSquare(model, 0.05f, 0.01f, white);
    return model;
}

/// `square` is the center of the small square, whose height is always 0.01.
Verdict showsShadow(const Picture& picture, double bearing, Vec square = {}) {
    const Vec sun = sunAt(bearing);
    const Scene scene = [&](double x, double y) {
        // How far the line through a point passes outside the small square.
        const auto missesBy = [&](Vec from, Vec along) {
            const Vec at = from + (0.01 - from.y) / along.y * along - square;
            return std::max(std::abs(at.x), std::abs(at.z)) - 0.05;
        };
        const Vec v = toEyeAt(picture, x, y);
        const Vec floor = fromAbove.eye() - (fromAbove.eye().y + 0.04) / v.y * v;
        const double margin = missesBy(fromAbove.eye(), v) < 0 ? 1 : missesBy(floor, sun);
        // The soft edge is a few texels wide, and the low sun stretches it.
        if (std::abs(margin) < 0.016) {
            return lightAt(picture, x, y);
        }
        return margin < 0 ? Vec{} : toned(sunlitByGltf(gray(1), 0, 1, {0, 1, 0}, v, sun));
    };
    return matchesScene(picture, scene, "37_shadow");
}

/// A level square with a normal map of one color.
struct Tile {
    const char* what;
    std::array<std::uint8_t, 3> texel{77, 179, 233};
    /// Where the picture's right and its top lie.
    Vec right{1, 0, 0};
    Vec up{0, 0, -1};
    /// How much uv changes in one unit of the world.
    double density = 1;
    float normalScale = 1;
    Vec normal{0, 1, 0};
};

const std::array tiles{
    Tile{.what = "whose map is flat", .texel = {128, 128, 255}},
    Tile{.what = "whose map leans to the picture's left and top"},
    Tile{.what = "with a normalScale of 0.5", .normalScale = 0.5f},
    Tile{.what = "whose picture is rotated and repeats often",
         .right = {0.6, 0, -0.8},
         .up = {-0.8, 0, -0.6},
         .density = 20},
    Tile{.what = "whose picture is mirrored", .right = {-0.8, 0, 0.6}, .up = {-0.6, 0, -0.8}, .density = 5},
    Tile{.what = "whose normal leans to the right, as on a curved surface",
         .texel = {64, 128, 238},
         .normal = {0.6, 0.8, 0}},
    Tile{.what = "whose normal leans to the top, as on a curved surface",
         .texel = {128, 64, 238},
         .normal = {0, 0.8, -0.6}},
    Tile{.what = "with no map, and the same uv everywhere",
         .texel = {255, 255, 255},
         .density = 0,
         .normalScale = 0},
    // Here perspective skews the steps on the screen so much that one product of their determinant changes
    // sign.
    Tile{.what = "whose picture is rotated by about 90 degrees",
         .right = {-0.07, 0, -0.9975},
         .up = {-0.9975, 0, 0.07}},
};

/// The tiles lie in rows of four, out of the way of the shadow.
const Viewer overTiles{.target = {0.5, 0.04, 0.5}, .pitch = 55, .distance = 0.5};
constexpr std::array bearings{0.0f, 90.0f, 200.0f};

Vec centerOfTile(std::size_t index) {
    const std::size_t row = index / 4;
    return overTiles.target +
           0.08 * Vec{static_cast<double>(index % 4) - 1.5, 0, static_cast<double>(row) - 0.5};
}

/// The shadow at the first two bearings, and then the tiles at all three. A renderer is slow to make, so the
/// tests share one.
const std::vector<Picture>& sharedPictures() {
    static const std::vector<Picture> pictures = [] {
        Model model = squareOverFloor();
        for (std::size_t index = 0; index < tiles.size(); ++index) {
            const Tile& tile = tiles.at(index);
            model.pictures.push_back(onePixel(tile.texel[0], tile.texel[1], tile.texel[2]));
            addLevelSquare(
                model, 0.04f, 0,
                {.color = {0.3f, 0.3f, 0.3f, 1},
                 .pbr = {.metallic = 0, .normals = {.picture = index}, .normalScale = tile.normalScale}});
            const Vec center = centerOfTile(index);
            model.parts.back().toScene = glm::translate(glm::dmat4{1}, {center.x, center.y, center.z});
            for (ModelVertex& vertex : std::span{model.vertices}.last(4)) {
                const Vec at = tile.density * Vec{vertex.position.x, 0, vertex.position.z};
                vertex.uv = {dot(at, tile.right), -dot(at, tile.up)};
                vertex.normal = {tile.normal.x, tile.normal.y, tile.normal.z};
            }
        }
        std::vector<Take> takes;
        takes.reserve(5);
        for (std::size_t index = 0; index < 5; ++index) {
            const bool ofTiles = index >= 2;
            takes.push_back({.viewer = ofTiles ? overTiles : fromAbove,
                             .settings = {.bearing = bearings.at(ofTiles ? index - 2 : index),
                                          .skyStrength = 0,
                                          .shadows = !ofTiles,
                                          .normalMaps = ofTiles}});
        }
        return render(model, takes);
    }();
    return pictures;
}

Verdict isBent(std::size_t index, const Picture& picture, double bearing) {
    const Tile& tile = tiles.at(index);
    const auto bentWith = [&](Vec right, Vec up) {
        const Vec stored =
            1 / 127.5 * Vec{1.0 * tile.texel[0], 1.0 * tile.texel[1], 1.0 * tile.texel[2]} - gray(1);
        return unit(tile.normalScale * (stored.x * right + stored.y * up) + stored.z * tile.normal);
    };
    // Renderers differ in whether they make the two directions perpendicular to the normal.
    const auto perpendicular = [&](Vec along) { return unit(along - dot(along, tile.normal) * tile.normal); };
    const std::array normals{bentWith(perpendicular(tile.right), perpendicular(tile.up)),
                             bentWith(tile.right, tile.up)};
    int judged = 0;
    for (std::uint32_t at = 0; at < picture.width * picture.height; ++at) {
        const std::uint32_t x = at % picture.width;
        const std::uint32_t y = at / picture.width;
        const Vec toEye = -1 * unit(overTiles.rayThrough(picture, x + 0.5, y + 0.5).along);
        const Vec point = overTiles.eye() - (overTiles.eye().y - 0.04) / toEye.y * toEye;
        if (length(point - centerOfTile(index)) > 0.025) {
            continue;
        }
        ++judged;
        const auto pixelFor = [&](Vec normal) {
            const Vec light = toned(sunlitByGltf(gray(0.3), 0, 1, normal, toEye, sunAt(bearing)));
            return srgbPixel(light.x, light.y, light.z);
        };
        const Pixel actual = pixelAt(picture, x, y);
        if (std::ranges::none_of(normals,
                                 [&](Vec normal) { return distance(actual, pixelFor(normal)) <= 1; })) {
            return compared(
                false,
                fmt::format("the light on a level surface {}.\n  Its normal is {}, and the map's texel {}. "
                            "The picture's right is {}, and its top {}.\n  The sun is toward {}",
                            tile.what, shown(tile.normal), shown(tile.texel), shown(tile.right),
                            shown(tile.up), shown(sunAt(bearing))),
                fmt::format("{}, as from the normal {}", shown(pixelFor(normals[0])), shown(normals[0])),
                shown(actual));
        }
    }
    return isAtLeast("the pixels that show the tile", judged, 10);
}

/// Our barriers name both stages of the depth test and both accesses, but `least` is all that is needed.
void expectDepthBarrier(const Trace& between, const Hazard& least, const Hazard& usual) {
    expect(isPrevented(between, least));
    if (isPrevented(between, usual)) {
        expectBarrier(between, usual);
    }
}

Verdict leavesIn(const std::string& what, const Trace& calls, const Value& image, const std::string& layout) {
    std::string last = "no layout transition";
    for (const Barrier& barrier : barriersIn(calls)) {
        if (barrier.isOn(image)) {
            last = barrier.fields["newLayout"].text();
        }
    }
    return compared(last == layout, "the layout that " + what + " is left in", layout, last);
}

constexpr Use earlierRead{VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT, VK_ACCESS_2_SHADER_SAMPLED_READ_BIT};
constexpr Use depthClear{VK_PIPELINE_STAGE_2_EARLY_FRAGMENT_TESTS_BIT,
                         VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT};
constexpr Use depthStore{VK_PIPELINE_STAGE_2_LATE_FRAGMENT_TESTS_BIT, depthClear.access};
constexpr Use depthTests{depthClear.stages | depthStore.stages,
                         depthClear.access | VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_READ_BIT};

/// The calls of one frame, which is recorded and never submitted.
Trace recordedFrame(const Gpu& gpu, Renderer& renderer, ModelId model, const RenderSettings& settings) {
    const Attachment target = createAttachment(
        gpu,
        {.format = offscreenFormat, .extent = {8, 6}, .usage = vk::ImageUsageFlagBits::eColorAttachment});
    const Commands own = createCommands(gpu);
    const Call start = traceSoFar().last("*");
    recordOnce(own.buffer, [&](const vk::raii::CommandBuffer& commands) {
        renderer.record(
            {.commands = commands, .image = *target.image.handle, .view = *target.view, .extent = {8, 6}},
            describeView(OrbitCamera{}, {8, 6}), std::array{ModelInstance{model}}, settings);
    });
    return traceSoFar().after(start);
}

/// The calls between the beginning and the end of a pass's label.
Trace callsOfPass(const Trace& frame, std::size_t pass) {
    return frame.between(frame.all("vkCmdBeginDebugUtilsLabelEXT")[pass],
                         frame.all("vkCmdEndDebugUtilsLabelEXT")[pass]);
}

Value newestImage(const std::function<bool(const Call&)>& isWanted) {
    return traceSoFar().all("vkCreateImage").where(isWanted).last("*")["image"];
}

TEST_CASE("the sun sees all of the ball, not mirrored, with depth from 0 on its own side", "[sunMatrix]") {
    const auto note = readLesson("37_renderer-shadows", "The sun's matrix: an orthographic projection");
    for (const glm::vec3 toward :
         {glm::vec3{0, 0, 1}, {1, 0, 0}, {0, 0, -1}, {-4, 4, -13}, {1, 9, 2}, {3, -2, 1}}) {
        const glm::vec3 sun = glm::normalize(toward);
        INFO("With toSun = " << shown(sun) << ':');
        const glm::mat4 matrix = sunMatrix(sun);
        const glm::mat4 rows = glm::transpose(matrix);
        require(glm::distance(rows[3], {0, 0, 0, 1}) < 1e-4f,
                "With no perspective, w is 1 everywhere, so the last row is (0, 0, 0, 1). It is " +
                    shown(rows[3]) + ". glm's constructor takes columns.");
        const glm::vec3 nearest = matrix * glm::vec4{sun, 1};
        const glm::vec3 farthest = matrix * glm::vec4{-sun, 1};
        // A small margin around the ball does no harm.
        const auto isWithin = [](const std::string& what, float actual, float exact, float inward) {
            const bool passed =
                actual > std::min(exact, inward) - 1e-4f && actual < std::max(exact, inward) + 1e-4f;
            return compared(passed, what, shown(exact), shown(actual));
        };
        require(isWithin("the depth of the ball's point that is nearest to the sun", nearest.z, 0, 0.05f));
        require(
            isWithin("the depth of the ball's point that is farthest from the sun", farthest.z, 1, 0.95f));
        require(isNear("how much the depth changes across the sun's rays",
                       glm::length(glm::cross(glm::vec3{rows[2]}, sun)), 0, 1e-4));
        require(isNear("how far apart in x and y two points on one ray of the sun are",
                       glm::distance(glm::vec2{nearest}, glm::vec2{farthest}), 0, 1e-4));
        for (const int axis : {0, 1}) {
            const float radius = glm::length(glm::vec3{rows[axis]});
            const std::string name = axis == 0 ? "x" : "y";
            require(
                isWithin("the ball's largest " + name + " in clip space", rows[axis].w + radius, 1, 0.9f));
            require(
                isWithin("the ball's smallest " + name + " in clip space", rows[axis].w - radius, -1, -0.9f));
        }
        require(isNear("the dot product of the directions of x and y",
                       glm::dot(glm::vec3{rows[0]}, glm::vec3{rows[1]}), 0, 1e-4));
        require(glm::determinant(matrix) > 0,
                "The sun's picture is mirrored, so the faces toward the sun are culled. As seen from the "
                "sun, x has to point to the right where y points down.");
    }
}

TEST_CASE("all of the shadow map is cleared, drawn and kept, between two barriers", "[shadow-pass]") {
    const auto note = readLesson("37_renderer-shadows", "The shadow pass");
    withGpuAlone([](const Gpu& gpu) {
        Renderer renderer{gpu, offscreenFormat, 1, 1};
        const Value map =
            newestImage([](const Call& call) { return call["format"] == "VK_FORMAT_D16_UNORM"; });
        const ModelId model = renderer.add(squareOverFloor());
        renderer.resize({8, 6});
        const auto coversMap = [&](const std::string& what, const Value& area) {
            const bool covers = area["offset"]["x"] == 0 && area["offset"]["y"] == 0 &&
                                area["extent"]["width"].integer() >= 2048 &&
                                area["extent"]["height"].integer() >= 2048;
            return compared(covers, what, "all of the map, which is 2048x2048", area.json());
        };
        for (const bool shadows : {true, false}) {
            INFO((shadows ? "With two casters:" : "With no casters:"));
            const Trace calls = callsOfPass(recordedFrame(gpu, renderer, model, {.shadows = shadows}), 0);
            require(calls.inOrder({"vkCmdBeginRendering", "vkCmdEndRendering"}));
            const Call begin = calls.first("vkCmdBeginRendering");
            const Call end = calls.last("vkCmdEndRendering");
            require(begin.has("depthAttachment") && !begin["depthAttachment"].isNull(),
                    "vkCmdBeginRendering has no depth attachment.");
            require(coversMap("the render area", begin["renderArea"]));
            if (const Value depth = begin["depthAttachment"]; calls.count("vkCmdClearAttachments") == 0) {
                expect(isEqual("the map's loadOp", depth["loadOp"].text(), "VK_ATTACHMENT_LOAD_OP_CLEAR"));
                expect(isEqual("the depth that the map is cleared to",
                               depth["clearValue"]["depthStencil"]["depth"].number(), 1));
            }
            expect(isEqual("the map's storeOp, as the scene reads it later",
                           calls.last("vkCmdBeginRendering")["depthAttachment"]["storeOp"].text(),
                           "VK_ATTACHMENT_STORE_OP_STORE"));
            require(isEqual("the draws within the rendering",
                            calls.between(begin, end).count("vkCmdDrawIndexed"), shadows ? 2 : 0));
            if (shadows) {
                const Trace setUp = calls.before(calls.first("vkCmdDrawIndexed"));
                const Value viewport = setUp.last("vkCmdSetViewport")["viewports"][0];
                std::vector<double> numbers;
                for (const char* key : {"x", "y", "width", "height", "minDepth", "maxDepth"}) {
                    numbers.push_back(viewport[key].number());
                }
                expect(isEqual("the viewport's x, y, width, height, minDepth and maxDepth", numbers,
                               std::vector<double>{0, 0, 2048, 2048, 0, 1}));
                expect(coversMap("the scissor", setUp.last("vkCmdSetScissor")["scissors"][0]));
            }

            const std::string before = "between the last frame's reads of the shadow map and its clear";
            const std::string after = "between the drawing of the shadow map and the scene's reads";
            expectDepthBarrier(calls.before(begin), {before, map, earlierRead, depthClear},
                               {before, map, earlierRead, depthTests});
            expectDepthBarrier(calls.after(end), {after, map, depthStore, useOf(sampled)},
                               {after, map, depthTests, useOf(sampled)});
            expect(leavesIn("the shadow map", calls, map, "VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL"));
        }
    });
}

TEST_CASE("each attachment of the scene pass waits for the last frame, and gets its layout",
          "[scene-barriers]") {
    const auto note = readLesson(chapter, "The scene pass");
    for (const std::uint32_t samples : {1, 4}) {
        INFO("With a sample count of " << samples << ':');
        withGpuAlone([&](const Gpu& gpu) {
            Renderer renderer{gpu, offscreenFormat, 1, samples};
            const ModelId model = renderer.add(squareOverFloor());
            renderer.resize({8, 6});
            const auto withUsage = [](const char* usage) {
                return newestImage([&](const Call& call) { return call["usage"].has(usage); });
            };
            const Value hdr = withUsage("VK_IMAGE_USAGE_SAMPLED_BIT");
            const Value depth = withUsage("VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT");
            const Value multisampled = withUsage("VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT");
            const Trace pass = callsOfPass(recordedFrame(gpu, renderer, model, {}), 1);
            const Trace calls = pass.before(pass.first("vkCmdBeginRendering"));

            const std::string colorLayout = "VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL";
            expect(leavesIn("the HDR image", calls, hdr, colorLayout));
            expectBarrier(calls, {"between the last frame's tone mapping and the drawing of the scene", hdr,
                                  earlierRead, useOf(blendTarget)});
            expect(leavesIn("the depth buffer", calls, depth, "VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_OPTIMAL"));
            const std::string what = "between the last frame's depth writes and this frame's clear";
            expectDepthBarrier(calls, {what, depth, depthStore, depthClear},
                               {what, depth, {depthTests.stages, depthStore.access}, depthTests});
            if (samples > 1) {
                expect(leavesIn("the multisampled image", calls, multisampled, colorLayout));
                expectBarrier(calls, {"between the last frame's samples and this frame's", multisampled,
                                      useOf(colorTarget), useOf(blendTarget)});
            }
        });
    }
}

TEST_CASE("the renderer casts a shadow, which follows the sun", "[sunMatrix][shadow-pass][scene-barriers]") {
    const auto note = readLesson("37_renderer-shadows", "Shadow mapping");
    for (const std::size_t index : {0, 1}) {
        require(showsShadow(sharedPictures().at(index), bearings.at(index)));
    }
}

TEST_CASE("a normal map bends the normal, however its picture lies on the surface", "[bend]") {
    const auto note = readLesson(chapter, "Normal mapping");
    for (std::size_t tile = 0; tile < tiles.size(); ++tile) {
        for (std::size_t index = 0; index < bearings.size(); ++index) {
            require(isBent(tile, sharedPictures().at(2 + index), bearings.at(index)));
        }
    }
}

TEST_CASE("surfaces give the sun back as glTF says, and tone mapping brings that into range") {
    const auto note = readLesson(chapter, "PBR materials");
    const float metallic = GENERATE(0.0f, 1.0f);
    Model model{.pictures = {onePixel(0, 153, 204)}};
    addLevelSquare(
        model, 1, 0,
        {.color = {0.9f, 0.5f, 0.2f, 1},
         .roughness = 0.8f,
         .pbr = {.metallic = metallic, .metallicRoughness = {.picture = 0}, .emissive = {0, 0, 0.1f}}});
    RenderSettings plain = sunAlone;
    plain.toneMapping = false;
    plain.stops = -1;
    const std::vector<Picture> pictures = render(model, {{}, {.settings = plain}});
    const auto light = [&](double x, double y) {
        return sunlitByGltf({0.9, 0.5, 0.2}, 0.8 * metallic, 0.8 * 0.6, {0, 1, 0},
                            toEyeAt(pictures[0], x, y)) +
               Vec{0, 0, 0.1};
    };
    CHECK(matchesScene(pictures[0], [&](double x, double y) { return toned(light(x, y)); }, "37_toned"));
    CHECK(matchesScene(pictures[1], [&](double x, double y) { return 0.5 * light(x, y); }, "37_plain"));
}

TEST_CASE("a normal map's red leans to the picture's right, and its green to the top") {
    const auto note = readLesson(chapter, "Normal mapping");
    Model model{.pictures = {onePixel(77, 179, 230)}};
    addLevelSquare(model, 1, 0,
                   {.color = {0.3f, 0.3f, 0.3f, 1},
                    .pbr = {.metallic = 0, .normals = {.picture = 0}, .normalScale = 0.5f}});
    const Picture picture = render(model, {{}})[0];
    const Vec normal = unit({0.5 * (77 / 127.5 - 1), 230 / 127.5 - 1, -0.5 * (179 / 127.5 - 1)});
    const Scene scene = [&](double x, double y) {
        return toned(sunlitByGltf(gray(0.3), 0, 1, normal, toEyeAt(picture, x, y)));
    };
    CHECK(matchesScene(picture, scene, "37_normals"));
}

TEST_CASE("a shadow lies where the way to the sun is blocked, but not by a hole or by glass") {
    const auto note = readLesson("37_renderer-shadows", "Shadow mapping");
    Model model = squareOverFloor();
    addLevelSquare(model, 0.2f, 0.04f, {.color = {1, 1, 1, 0}, .alphaMode = AlphaMode::mask});
    addLevelSquare(model, 0.2f, 0.03f, {.color = {1, 1, 1, 0}, .alphaMode = AlphaMode::blend});
    RenderSettings turned = sunAlone;
    turned.bearing = 90;
    const std::vector<Picture> pictures = render(model, {{}, {.settings = turned}});
    CHECK(showsShadow(pictures[0], 0));
    CHECK(showsShadow(pictures[1], 90));
}

TEST_CASE("a shadow follows a model that moves and mirrors, in a scene of any size and place") {
    const auto note = readLesson("37_renderer-shadows", "Moving models");
    const Material white{.pbr = {.metallic = 0}};
    Model floor;
    addLevelSquare(floor, 0.7f, -0.04f, white);
    Model square;
    addLevelSquare(square, 0.1f, 0, white);
    // The camera is moved and scaled with the scene, so the picture is that of the scene at the origin.
    const glm::dmat4 world = glm::scale(glm::translate(glm::dmat4{1}, {30, -7, 12}), glm::dvec3{20});
    const Take take{.viewer = {.target = {30, -7, 12}, .pitch = 55, .distance = 20 * 0.5}};
    withGpuAlone([&](const Gpu& gpu) {
        Renderer renderer{gpu, offscreenFormat, 1, 1};
        renderer.resize({80, 60});
        std::vector instances{ModelInstance{renderer.add(floor), world}, ModelInstance{renderer.add(square)}};
        // The last frame repeats the one before, and so uses its shadow map.
        for (const double x : {-0.1, 0.08, 0.08}) {
            const glm::dmat4 moved = glm::translate(world, {x, 0.01, -0.03});
            instances[1].transform = glm::scale(moved, {x < 0 ? 0.5 : -0.5, 3, 0.5});
            CHECK(showsShadow(drawTake(gpu, renderer, take, instances), 0, {x, 0, -0.03}));
        }
        instances.pop_back();
        CHECK(showsShadow(drawTake(gpu, renderer, take, instances), 0, {9, 0, 9}));
        const Picture empty = drawTake(gpu, renderer, take, {});
        CHECK(matchesScene(empty, [](double, double) { return Vec{}; }, "37_empty"));
    });
}

TEST_CASE("a program's own draws are tone mapped and seen through glass, and its overlay is neither") {
    const auto note = readLesson("37_renderer-sky", "A program of your own");
    Model glass;
    addLevelSquare(glass, 1, 0, {.color = {0, 0, 1, 0.5f}, .alphaMode = AlphaMode::blend, .unlit = true});
    const auto fill = [](std::uint32_t width, std::array<float, 4> color) {
        return [=](const Frame& frame) {
            const vk::ClearAttachment clear{.aspectMask = vk::ImageAspectFlagBits::eColor,
                                            .clearValue = vk::ClearColorValue{color}};
            frame.commands.clearAttachments(clear,
                                            vk::ClearRect{.rect = {.extent = {width, 60}}, .layerCount = 1});
        };
    };
    withGpuAlone([&](const Gpu& gpu) {
        Renderer renderer{gpu, offscreenFormat, 1, 1};
        renderer.resize({80, 60});
        const Picture picture =
            drawTake(gpu, renderer, {}, std::array{ModelInstance{renderer.add(glass)}},
                     {.extraDraws = fill(50, {4, 0, 0, 1}), .overlay = fill(20, {0, 1, 0, 1})});
        const Scene scene = [](double x, double) {
            return x < 20 ? Vec{0, 1, 0} : toned({x < 50 ? 2.0 : 0.0, 0, 0.5});
        };
        CHECK(matchesScene(picture, scene, "37_hooks"));
    });
}

TEST_CASE("models that move have their shadows drawn in every frame, on a GPU that lags") {
    const auto note = readLesson("37_renderer-shadows", "Moving models");
    const Run run = draw(chapter, {"--moving", "on", "--time", "--interface", "off", "--size", "64x48",
                                   "--simulate", "lagging"});
    CHECK(frameIsSteady(run));
    CHECK(run.trace.frames().back().count("vkCmdBeginRendering") == 3);
    CHECK_THAT(run.outcome.out, containsText("shadows"));
}

TEST_CASE("a mirror shows the sky that the camera would see from below") {
    const auto note = readLesson("37_renderer-sky", "Light from the sky's mip levels");
    Model mirror;
    addLevelSquare(mirror, 1, 0, {.roughness = 0});
    constexpr RenderSettings skyAlone{.bearing = 130, .sunStrength = 0};
    // From below, the square is culled.
    const std::vector<Picture> pictures = render(
        mirror, {{.settings = skyAlone}, {.viewer = {.pitch = -55, .distance = 0.5}, .settings = skyAlone}});
    const Scene flipped = [&](double x, double y) { return lightAt(pictures[1], x, 60 - y); };
    CHECK(matchesScene(pictures[0], flipped, "37_mirror", {.reach = 1, .channel = 3}));

    Model matte;
    addLevelSquare(matte, 1, 0, {.pbr = {.metallic = 0}});
    INFO("A white floor has the blue of the sky above it.");
    const Pixel floor = pixelAt(render(matte, {{.settings = skyAlone}})[0], 40, 30);
    CHECK(distance(floor, pixelAt(pictures[1], 40, 30)) < 50);
    CHECK(floor.blue > floor.red);
}

TEST_CASE("the terrace is drawn with samples in floats, and its shadow map only once") {
    const auto note = readLesson(chapter, "The frame");
    const Run run = draw(chapter, {"--interface", "off"});
    CHECK(matchesStored(run, chapter, 8));
    CHECK(frameIsSteady(run));
    CHECK(run.trace.frames().front().count("vkCmdBeginRendering") == 3);
    CHECK(run.trace.frames().back().count("vkCmdBeginRendering") == 2);
    const Trace sampledImages = run.trace.all("vkCreateImage").where([](const Call& call) {
        return call["samples"] == "VK_SAMPLE_COUNT_4_BIT";
    });
    CHECK(sampledImages.last("*")["format"] == "VK_FORMAT_R16G16B16A16_SFLOAT");
}

/// Loads litFile(), or a changed one, and lays it level: its x, y and z go to x, -z and y.
Model loadLevel(GltfFile file) {
    file.json["scenes"][0]["nodes"] =
        Json::array({file.add("nodes", Json::parse(R"({"children": [0, 4], "rotation": [-1, 0, 0, 1]})"))});
    const TemporaryFolder folder;
    try {
        return loadGltf(file.save(folder), PbrMaterials::read);
    } catch (const Unsupported& error) {
        skipTest(error.what());
        throw;
    }
}

/// The point of that level square that a pixel shows, in the file's units. Fitting has divided them by
/// sqrt(2).
Vec pointOfFileAt(const Picture& picture, double x, double y) {
    const Vec v = toEyeAt(picture, x, y);
    return std::sqrt(2.0) * (fromAbove.eye() - fromAbove.eye().y / v.y * v);
}

TEST_CASE("a file's tangents orient its normal map, with either handedness, and under a node that mirrors") {
    const auto note = readLesson("37_renderer-sky", "Tangents from the file");
    const double handedness = GENERATE(1.0, -1.0);
    const double stretch = handedness > 0 ? -2 : GENERATE(1.0, -1.0);
    GltfFile file = litFile();
    const auto w = static_cast<float>(handedness);
    file.primitive()["attributes"]["TANGENT"] = file.addNumbers<float>(
        "VEC4", {0.6f, 0.8f, 0, w, 0.6f, 0.8f, 0, w, 0.6f, 0.8f, 0, w, 0.6f, 0.8f, 0, w});
    file.json["nodes"][0]["scale"] = {stretch, 1, 1};
    const Picture picture =
        render(loadLevel(file), {{.settings = {.bearing = 40, .skyStrength = 0, .lightStrength = 0}}})[0];

    // The bitangent is at a right angle to the tangent, on the side where the node puts the file's own.
    const Vec tangent = unit({0.6 * stretch, 0, -0.8});
    const Vec moved = handedness * Vec{-0.8 * stretch, 0, -0.6};
    const Vec bitangent = unit(moved - dot(moved, tangent) * tangent);
    const Vec normal =
        unit((77 / 127.5 - 1) * tangent + (179 / 127.5 - 1) * bitangent + Vec{0, 233 / 127.5 - 1, 0});
    const Scene scene = [&](double x, double y) {
        return toned(sunlitByGltf(gray(0.3), 0, 1, normal, toEyeAt(picture, x, y), sunAt(40)));
    };
    CHECK(matchesScene(picture, scene, "37_tangents"));
}

TEST_CASE("an occlusion map dims the sky's light by its strength, and not the sun's") {
    const auto note = readLesson("37_renderer-sky", "Ambient occlusion maps");
    Model model = loadLevel(litFile());
    constexpr RenderSettings both{
        .bearing = 0, .normalMaps = false, .toneMapping = false, .lightStrength = 0};
    const Picture picture = render(model, {{.settings = both}})[0];
    model.materials.at(0).pbr.occlusion = {};
    RenderSettings skyAlone = both;
    skyAlone.sunStrength = 0;
    const Picture sky = render(model, {{.settings = skyAlone}})[0];
    const Scene scene = [&](double x, double y) {
        // The map's own coordinates run from right to left, so its second texel is on the left.
        const double stored = x < 40 ? 0.8 : 0.2;
        return sunlitByGltf(gray(0.3), 0, 1, {0, 1, 0}, toEyeAt(picture, x, y)) +
               (1 + 0.75 * (stored - 1)) * lightAt(sky, x, y);
    };
    CHECK(matchesScene(picture, scene, "37_occlusion"));
}

TEST_CASE("directional, point and spot lights follow the formulas of KHR_lights_punctual") {
    const auto note = readLesson("37_renderer-sky", "Punctual lights");
    Model model = loadLevel(litFile());
    constexpr RenderSettings lightsAlone{.sunStrength = 0, .skyStrength = 0, .normalMaps = false};
    // The last light that has room is one of the file's, and the one after it is left out.
    model.lights.insert(model.lights.begin(), mostLights - 3, {.intensity = 0});
    model.lights.push_back({.type = LightType::directional, .direction = {0, -1, 0}});
    const Picture picture = render(model, {{.settings = lightsAlone}})[0];
    const Scene scene = [&](double x, double y) {
        const auto reflected = [&](Vec l, Vec lux) {
            const Vec perSunlight = 2 / (4 * wholeTurn) * Vec{1, 1 / 0.75, 2};
            return lux * perSunlight *
                   sunlitByGltf(gray(0.3), 0, 1, {0, 1, 0}, toEyeAt(picture, x, y), unit(l));
        };
        const Vec toPoint = Vec{-0.2, 0.3, 0} - pointOfFileAt(picture, x, y);
        const double inRange = std::clamp(1 - std::pow(length(toPoint) / 0.6, 4), 0.0, 1.0);
        const Vec toSpot = Vec{0.2, 0.8, -0.1} - pointOfFileAt(picture, x, y);
        const double inCone =
            std::clamp((unit(toSpot).y - std::cos(0.3)) / (std::cos(0.1) - std::cos(0.3)), 0.0, 1.0);
        return toned(reflected({0.5376, 0.8432, 0}, 1.5 * Vec{0, 0.5, 1}) +
                     reflected(toPoint, 0.8 * inRange / dot(toPoint, toPoint) * Vec{1, 0.25, 0}) +
                     reflected(toSpot, gray(4 * inCone * inCone / dot(toSpot, toSpot))));
    };
    CHECK(matchesScene(picture, scene, "37_lights"));
}

TEST_CASE("the chapter draws a file's lights with its shaders checked, and advises on very bright ones") {
    const auto note = readLesson("37_renderer-sky", "Punctual lights");
    const TemporaryFolder folder;
    const Words flags{"--model",     litFile().save(folder).string(),
                      "--interface", "off",
                      "--size",      "32x24",
                      "--sun",       "0",
                      "--sky",       "0"};
    const auto drawWith = [&](const Words& more) {
        Words all = flags;
        all.insert(all.end(), more.begin(), more.end());
        return draw(chapter, all);
    };
    const Run lit = drawWith({"--simulate", "discrete"});
    CHECK(pixelAt(lit.picture(), 16, 12).blue > 60);
    CHECK_THAT(lit.outcome.err, !containsText("very bright"));
    CHECK_THAT(drawWith({"--lights", "1000"}).outcome.err, containsText("very bright. Try --lights 3."));
    CHECK(runChapter(chapter, {"--lights", "-1"}).exitedWith(exitUsage));
}

TEST_CASE("a file's whole material is read, and its model is drawn") {
    const auto note = readLesson("37_renderer-sky", "Your own model");
    skipIfUnsupported(runChapter(chapter, {"--model", "absent.gltf"}));
    const TemporaryFolder folder;
    const std::array<float, 9> corners{0, 0, 0, 1, 0, 0, 0, 1, 0};
    writeFile(folder.path() / "a.bin", {reinterpret_cast<const char*>(corners.data()), sizeof(corners)});
    writePng(folder.path() / "a.png", onePixel(128, 128, 255));
    writePng(folder.path() / "b.png", onePixel(0, 255, 0));
    const std::string file = folder.path() / "a.gltf";
    writeFile(file, R"({"asset": {"version": "2.0"}, "buffers": [{"uri": "a.bin", "byteLength": 36}],
        "bufferViews": [{"buffer": 0, "byteLength": 36}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
        "images": [{"uri": "a.png"}, {"uri": "b.png"}], "textures": [{"source": 0}, {"source": 1}],
        "materials": [{"pbrMetallicRoughness": {"baseColorFactor": [0, 0, 0, 1], "metallicFactor": 0.25,
                                                "metallicRoughnessTexture": {"index": 0, "texCoord": 1}},
                       "normalTexture": {"index": 0, "scale": 2}, "emissiveFactor": [1, 1, 1], "emissiveTexture": {"index": 1}}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "material": 0}]}]})");
    CHECK(loadGltf(file).pictures.empty());
    const PbrMaterial pbr = loadGltf(file, PbrMaterials::read).materials.at(0).pbr;
    CHECK((pbr.metallic == 0.25f && pbr.normalScale == 2 && pbr.normals.picture &&
           !pbr.metallicRoughness.picture));

    const Run run = draw(chapter, {"--model", file, "--interface", "off"});
    CHECK_THAT(run.outcome.err, containsText("coordinates of its own is left out"));
    const Pixel glow = pixelAt(run.picture(), 80, 95);
    CHECK((glow.green >= srgbPixel(0, std::sqrt(0.5), 0).green && glow.red < 80));
}

} // namespace
} // namespace steps::test
