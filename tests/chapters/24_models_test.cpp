#include "24_models/framing.hpp"
#include "24_models/material_sets.hpp"
#include "common/error.hpp"
#include "drawing.hpp"
#include "models/writer.hpp"
#include "oracles/rays.hpp"
#include "oracles/sampling.hpp"

namespace steps::test {
namespace {

constexpr const char* chapter = "24_models";
constexpr Vec backdrop{0.045, 0.055, 0.085};

/// For a test that first draws a file inside a CHECK, where a skip would count as a failure.
void requireLoader() {
    static const Run run = runChapter(chapter, {"--model", "absent.gltf"});
    skipIfUnsupported(run);
}

/// With one sample for each pixel, which is what the oracles here work out.
Run drawFile(const GltfFile& file, Words flags = {}, Form form = Form::embedded) {
    const TemporaryFolder folder;
    flags.insert(flags.end(),
                 {"--model", file.save(folder, form).string(), "--samples", "1", "--size", "120x90"});
    return draw(chapter, flags);
}

/// Gets the hit, and the direction to the eye.
using Paint = std::function<Vec(const Hit&, Vec toEye)>;

/// The square, framed so that its corners touch a ball of radius 1.
Verdict showsSquare(const Run& run, const Paint& paint, const std::string& name, double yaw = 25) {
    const Viewer viewer{.yaw = yaw, .pitch = 25, .distance = 2.62};
    const Scene scene = [&](double x, double y) {
        const Ray ray = viewer.rayThrough(run.picture(), x, y);
        const std::optional<Hit> hit = hitBox(ray, {{}, {std::sqrt(2.0), std::sqrt(2.0), 0}});
        return hit ? paint(*hit, -1 * unit(ray.along)) : backdrop;
    };
    return matchesScene(run.picture(), scene, name, {.channel = 2});
}

Vec lit(Vec color, Vec normal, Vec toEye, double roughness = 1) {
    const Vec sun = unit({-2, 6, 3});
    const double gloss = std::pow(1 - roughness, 2);
    const double highlight = gloss * std::pow(std::max(dot(normal, unit(sun + toEye)), 0.0), 4 + 120 * gloss);
    return 0.16 * (1 + normal.y / 2 + std::max(dot(normal, toEye), 0.0)) * color +
           std::max(dot(normal, sun), 0.0) * (0.8 * color + gray(2 * highlight)) * Vec{0.9, 0.85, 0.75};
}

Vec litWhite(const Hit& hit, Vec toEye) {
    return lit(gray(1), hit.normal, toEye);
}

TEST_CASE("a model is framed, whatever its units and its place") {
    requireLoader();
    const auto note = readLesson(chapter, "Framing");
    const auto [scale, place] = GENERATE(std::pair{1.0, 0.0}, std::pair{1e-6, 3e-6}, std::pair{5e4, -7e9});
    GltfFile file = squareFile();
    file.json["nodes"][0].update({{"scale", {scale, scale, scale}}, {"translation", {place, place, 0}}});
    CHECK(showsSquare(drawFile(file), litWhite, "24_framed"));
}

TEST_CASE("a mirrored part keeps its front") {
    requireLoader();
    const auto note = readLesson(chapter, "Normals and mirrors");
    GltfFile file = squareFile();
    file.primitive()["attributes"]["NORMAL"] =
        file.addNumbers<float>("VEC3", {0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1});
    file.json["nodes"] = Json::parse(R"([{"children": [1], "scale": [-1, 1, 1]}, {"mesh": 0}])");
    CHECK(showsSquare(drawFile(file), litWhite, "24_mirrored"));
}

TEST_CASE("a normal stays square to a surface that is stretched") {
    requireLoader();
    const auto note = readLesson(chapter, "Normals and mirrors");
    GltfFile file = squareFile();
    file.primitive()["attributes"]["NORMAL"] =
        file.addNumbers<float>("VEC3", {0, 0.6f, 0.8f, 0, 0.6f, 0.8f, 0, 0.6f, 0.8f, 0, 0.6f, 0.8f});
    file.json["nodes"][0]["scale"] = {1, 1, 4};
    // Stretching a slope along z makes it face less along z.
    const Paint normals = [](const Hit&, Vec) { return gray(0.5) + 0.5 * unit({0, 0.6, 0.8 / 4}); };
    CHECK(showsSquare(drawFile(file, {"--show-normals", "on"}), normals, "24_stretched"));

    const glm::mat3 flattened = normalMatrix(glm::scale(glm::dmat4{1}, {3, 3, 0}));
    CHECK(flattened * glm::vec3{0, 0, 1} == glm::vec3{0, 0, 1});
}

TEST_CASE("only a two-sided material has a back, and it is lit as one") {
    requireLoader();
    const auto note = readLesson(chapter, "Normals and mirrors");
    GltfFile file = squareFile();
    file.primitive()["attributes"]["NORMAL"] =
        file.addNumbers<float>("VEC3", {0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1});
    CHECK(showsSquare(
        drawFile(file, {"--yaw", "200"}), [](const Hit&, Vec) { return backdrop; }, "24_culled", 200));
    file.material()["doubleSided"] = true;
    CHECK(showsSquare(drawFile(file, {"--yaw", "200"}), litWhite, "24_back", 200));
}

TEST_CASE("a polished surface has a highlight") {
    requireLoader();
    const auto note = readLesson(chapter, "Lighting");
    GltfFile file = squareFile();
    const Vec normal = unit({0.1, 0.7, 0.7});
    std::vector<float> normals;
    for (int corner = 0; corner < 4; ++corner) {
        normals.insert(normals.end(), {0.1f, 0.7f, 0.7f});
    }
    file.primitive()["attributes"]["NORMAL"] = file.addNumbers("VEC3", normals);
    file.material()["pbrMetallicRoughness"] = {{"baseColorFactor", {0.4, 0.1, 0.05, 1}},
                                               {"roughnessFactor", 0.5}};
    const Paint polished = [&](const Hit&, Vec toEye) { return lit({0.4, 0.1, 0.05}, normal, toEye, 0.5); };
    CHECK(showsSquare(drawFile(file), polished, "24_polished"));
}

TEST_CASE("the color is the picture's, times the material's, times the vertices'") {
    const auto note = readLesson(chapter, "Materials");
    const Picture picture = noisePicture(3, 2);
    GltfFile file = squareFile();
    addCoordinates(file, 2);
    file.setPicture(picture);
    file.json["textures"][0]["sampler"] =
        file.add("samplers", {{"magFilter", 9728}, {"wrapS", 33648}, {"wrapT", 33648}});
    file.material()["pbrMetallicRoughness"]["baseColorFactor"] = {1, 0.5, 1, 1};
    file.primitive()["attributes"]["COLOR_0"] =
        file.addNumbers<float>("VEC3", {1, 1, 0, 1, 1, 0, 1, 1, 1, 1, 1, 1});

    const Paint plain = [](const Hit& hit, Vec) { return Vec{1, 0.5, hit.u}; };
    const Paint textured = [&](const Hit& hit, Vec toEye) {
        return plain(hit, toEye) * sample(picture, 2 * hit.u, 2 * hit.v, {.outside = Outside::mirror}).light;
    };
    const Run run = drawFile(file, {"--lighting", "off"});
    CHECK(showsSquare(run, textured, "24_textured"));
    CHECK(showsSquare(drawFile(file, {"--lighting", "off", "--textures", "off"}), plain, "24_untextured"));
    for (const Form form : {Form::external, Form::binary}) {
        CHECK(drawFile(file, {"--lighting", "off"}, form).picture().bytes == run.picture().bytes);
    }
}

TEST_CASE("alpha is ignored, cuts holes or blends, as the material says") {
    requireLoader();
    const auto note = readLesson(chapter, "Materials");
    const std::string mode = GENERATE("OPAQUE", "MASK", "BLEND");
    GltfFile file = squareFile();
    file.primitive()["attributes"]["COLOR_0"] =
        file.addNumbers<float>("VEC4", {1, 1, 1, 0, 1, 1, 1, 0, 1, 1, 1, 1, 1, 1, 1, 1});
    file.material() = {{"alphaMode", mode}, {"extensions", {{"KHR_materials_unlit", Json::object()}}}};
    const Paint paint = [&](const Hit& hit, Vec) {
        return mix(backdrop, gray(1), mode == "BLEND" ? hit.u : mode == "MASK" && hit.u < 0.5 ? 0 : 1);
    };
    CHECK(showsSquare(drawFile(file), paint, "24_alpha-" + mode));
}

TEST_CASE("a sampler without levels still tells shrinking from enlarging") {
    const auto note = readLesson(chapter, "Materials");
    const vk::SamplerCreateInfo sampler =
        describeSampler(Sampling{.minify = Filtering::nearest, .levels = std::nullopt, .wrapV = Wrap::clamp});
    CHECK(sampler.minFilter == vk::Filter::eNearest);
    CHECK(sampler.magFilter == vk::Filter::eLinear);
    CHECK(sampler.addressModeV == vk::SamplerAddressMode::eClampToEdge);
    CHECK(sampler.maxLod == 0.25f);
}

TEST_CASE("a frame binds the view once, each material once, and pushes each part") {
    const auto note = readLesson(chapter, "Sets by how often they change");
    const Run run = draw(chapter, {"--distance", "1.9"});
    CHECK(matchesStored(run, chapter, 12));
    CHECK_THAT(run.outcome.out, containsText("Parts: 30,"));
    const Trace frame = run.trace.frames().back();
    const Trace binds = frame.all("vkCmdBindDescriptorSets");
    CHECK(binds.with("firstSet", Value::parse("0")).size() == 1);
    CHECK(binds.with("firstSet", Value::parse("1")).size() == 4);
    CHECK(frame.count("vkCmdDrawIndexed") == 30);
    CHECK(frame.count("vkCmdPushConstants") == 1 + 30);
    CHECK(frame.count("vkCmdBindPipeline|vkCmdBindVertexBuffers") == 2);
    CHECK(frameIsSteady(run));
}

TEST_CASE("draws are grouped by material, whatever their order in the file") {
    requireLoader();
    const auto note = readLesson(chapter, "Sets by how often they change");
    GltfFile file = squareFile();
    file.json["materials"] = {Json::object(), Json::object()};
    Json primitive = file.primitive();
    for (int index = 0; index < 4; ++index) {
        primitive["material"] = index % 2;
        file.json["meshes"][0]["primitives"][index] = primitive;
    }
    CHECK(drawFile(file).trace.frames().back().count("vkCmdBindDescriptorSets") == 1 + 2);
}

TEST_CASE("a file with some of everything is clean on the least of GPUs, and says that it is animated") {
    const auto note = readLesson(chapter, "Your own model");
    GltfFile file = fileWithEverything();
    file.json["meshes"][0]["primitives"][1]["mode"] = GENERATE(0, 2, 6);
    const Run run = drawFile(file, {"--simulate", "minimum"});
    CHECK_THAT(run.outcome.err, containsText("1.gltf: it is animated, and is shown in its rest pose."));
}

TEST_CASE("a bad file ends the program with 1, before any window opens") {
    const auto note = readLesson(chapter, "Your own model");
    GltfFile file = squareFile();
    file.primitive()["indices"] = file.addNumbers<std::uint8_t>("SCALAR", {0, 1, 9});
    const TemporaryFolder folder;
    const std::string path = file.save(folder).string();
    const Run run = runChapter(chapter, {"--model", path});
    skipIfUnsupported(run);
    CHECK(run.exitedWith(exitFailed));
    CHECK_THAT(run.outcome.err, containsText("error: cannot load " + path + ": index 9 is out of range"));
    CHECK(run.trace.count("vkCreateDevice") == 0);
}

} // namespace
} // namespace steps::test
