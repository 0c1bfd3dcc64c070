#include "14_graphics_pipeline/rendering.hpp"
#include "37_renderer/renderer.hpp"
#include "drawing.hpp"
#include "offscreen.hpp"
#include "oracles/rays.hpp"
#include "with_gpu.hpp"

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
constexpr Look sunAlone{.bearing = 0, .sunStrength = 4, .skyStrength = 0};
const Vec toSun = unit({-4, 4, -13});

struct Take {
    Viewer viewer = fromAbove;
    Look look = sunAlone;
};

/// One renderer draws them all, in turn.
std::vector<Picture> render(const Model& model, const std::vector<Take>& takes) {
    std::vector<Picture> pictures;
    withGpu([&](const Gpu& gpu, Window&) {
        Renderer renderer{gpu, offscreenFormat, 1, 1, model};
        Profiler profiler{gpu, 1};
        renderer.resize({80, 60});
        for (const Take& take : takes) {
            const OrbitCamera camera{.pitch = static_cast<float>(take.viewer.pitch),
                                     .distance = static_cast<float>(take.viewer.distance),
                                     .nearPlane = 0.01f};
            pictures.push_back(drawOffscreen(gpu, {80, 60}, colorTarget, [&](const Frame& frame) {
                profiler.beginFrame(frame);
                renderer.record(frame, camera, take.look, profiler);
            }));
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

TEST_CASE("surfaces give the sun back as glTF says, and tone mapping brings that into range") {
    const auto note = readLesson(chapter, "Metallic and roughness");
    const float metallic = GENERATE(0.0f, 1.0f);
    Model model{.pictures = {onePixel(0, 153, 204)}};
    addLevelSquare(
        model, 1, 0,
        {.color = {0.9f, 0.5f, 0.2f, 1},
         .roughness = 0.8f,
         .finish = {.metallic = metallic, .metallicRoughness = {.picture = 0}, .emissive = {0, 0, 0.1f}}});
    Look plain = sunAlone;
    plain.toneMapping = false;
    plain.stops = -1;
    const std::vector<Picture> pictures = render(model, {{}, {.look = plain}});
    const auto light = [&](double x, double y) {
        return sunlitByGltf({0.9, 0.5, 0.2}, 0.8 * metallic, 0.8 * 0.6, {0, 1, 0},
                            toEyeAt(pictures[0], x, y)) +
               Vec{0, 0, 0.1};
    };
    CHECK(matchesScene(pictures[0], [&](double x, double y) { return toned(light(x, y)); }, "37_toned"));
    CHECK(matchesScene(pictures[1], [&](double x, double y) { return 0.5 * light(x, y); }, "37_plain"));
}

TEST_CASE("a normal map's red leans to the picture's right, and its green to the top") {
    const auto note = readLesson(chapter, "Normal maps");
    Model model{.pictures = {onePixel(77, 179, 230)}};
    addLevelSquare(model, 1, 0,
                   {.color = {0.3f, 0.3f, 0.3f, 1},
                    .finish = {.metallic = 0, .normals = {.picture = 0}, .normalScale = 0.5f}});
    const Picture picture = render(model, {{}})[0];
    const Vec normal = unit({0.5 * (77 / 127.5 - 1), 230 / 127.5 - 1, -0.5 * (179 / 127.5 - 1)});
    const Scene scene = [&](double x, double y) {
        return toned(sunlitByGltf(gray(0.3), 0, 1, normal, toEyeAt(picture, x, y)));
    };
    CHECK(matchesScene(picture, scene, "37_normals"));
}

TEST_CASE("a shadow lies where the way to the sun is blocked, and follows the sun") {
    const auto note = readLesson(chapter, "Shadows");
    // The box around it all has a half diagonal of 1, so fitting changes nothing. A hole and glass cast no
    // shadow.
    const float half = std::sqrt((1 - 0.04f * 0.04f) / 2);
    const Material white{.finish = {.metallic = 0}};
    Model model;
    addLevelSquare(model, half, -0.04f, white);
    addLevelSquare(model, 0.05f, 0.01f, white);
    addLevelSquare(model, 0.2f, 0.04f, {.color = {1, 1, 1, 0}, .coverage = Coverage::cutOut});
    addLevelSquare(model, 0.2f, 0.03f, {.color = {1, 1, 1, 0}, .coverage = Coverage::blended});
    Look turned = sunAlone;
    turned.bearing = 90;
    const std::vector<Picture> pictures = render(model, {{}, {.look = turned}});
    for (const int index : {0, 1}) {
        const Picture& picture = pictures[index];
        const Vec sun = index == 0 ? toSun : unit({-13, 4, 4});
        const Scene scene = [&](double x, double y) {
            // How far the line through a point passes outside the small square.
            const auto missesBy = [](Vec from, Vec along) {
                const Vec at = from + (0.01 - from.y) / along.y * along;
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
        CHECK(matchesScene(picture, scene, "37_shadow"));
    }
}

TEST_CASE("a mirror shows the sky that the camera would see from below") {
    const auto note = readLesson(chapter, "Light from the sky");
    Model mirror;
    addLevelSquare(mirror, 1, 0, {.roughness = 0});
    constexpr Look skyAlone{.bearing = 130, .sunStrength = 0};
    // From below, the square is culled.
    const std::vector<Picture> pictures =
        render(mirror, {{.look = skyAlone}, {.viewer = {.pitch = -55, .distance = 0.5}, .look = skyAlone}});
    const Scene flipped = [&](double x, double y) { return lightAt(pictures[1], x, 60 - y); };
    CHECK(matchesScene(pictures[0], flipped, "37_mirror", {.reach = 1, .channel = 3}));

    Model matte;
    addLevelSquare(matte, 1, 0, {.finish = {.metallic = 0}});
    INFO("A white floor has the blue of the sky above it.");
    const Pixel floor = pixelAt(render(matte, {{.look = skyAlone}})[0], 40, 30);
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

TEST_CASE("a file's whole material is read, and its model is drawn") {
    const auto note = readLesson(chapter, "Your own model");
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
    const Finish finish = loadGltf(file, Finishes::read).materials.at(0).finish;
    CHECK((finish.metallic == 0.25f && finish.normalScale == 2 && finish.normals.picture &&
           !finish.metallicRoughness.picture));

    const Run run = draw(chapter, {"--model", file, "--interface", "off"});
    CHECK_THAT(run.outcome.err, containsText("coordinates of its own is left out"));
    const Pixel glow = pixelAt(run.picture(), 80, 95);
    CHECK((glow.green >= srgbPixel(0, std::sqrt(0.5), 0).green && glow.red < 80));
}

} // namespace
} // namespace steps::test
