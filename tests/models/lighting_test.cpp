// What lighting needs from a file: normals, tangents, maps and punctual lights.
#include "24_models/rig.hpp"
#include "models/exported.hpp"
#include "support/catch.hpp"

namespace steps::test {
namespace {

Model loadLit(const GltfFile& file, PbrMaterials pbrMaterials = PbrMaterials::read) {
    const TemporaryFolder folder;
    return loadGltf(file.save(folder), pbrMaterials);
}

bool hasTangent(const Model& model, glm::vec4 expected) {
    return glm::distance(glm::vec4{model.vertices.at(0).tangent} / 32767.0f, expected) < 1e-4f;
}

/// Gives every vertex to one joint, whose node has that scale.
GltfFile skinnedWithScale(const Json& scale) {
    GltfFile file = litFile();
    Json& attributes = file.primitive()["attributes"];
    attributes["JOINTS_0"] = file.addNumbers("VEC4", std::vector<std::uint8_t>(16, 0));
    attributes["WEIGHTS_0"] = file.addNumbers("VEC4", std::vector<float>(16, 0.25f));
    file.json["skins"][0]["joints"][0] = file.add("nodes", {{"scale", scale}});
    file.json["nodes"][0]["skin"] = 0;
    return file;
}

TEST_CASE("a tangent keeps its handedness, and follows a morph target and a skin") {
    GltfFile file = litFile();
    CHECK(hasTangent(loadLit(file), {0.6, 0.8, 0, -1}));
    file.json["meshes"][0]["weights"][0] = 0.5;
    CHECK(hasTangent(loadLit(file), {0, 1, 0, -1}));

    CHECK(hasTangent(loadLit(skinnedWithScale({-3, 3, 3})), {-0.6, 0.8, 0, 1}));
}

TEST_CASE("a skin that stretches a surface keeps its normals perpendicular to it") {
    GltfFile file = skinnedWithScale({1, 4, 1});
    file.primitive()["attributes"]["NORMAL"] = file.addNumbers("VEC3", std::vector<float>(12, 0.57735f));
    CHECK(glm::distance(loadLit(file).vertices.at(0).normal, glm::normalize(glm::vec3{4, 1, 4})) < 1e-5f);
    CHECK(loadLit(skinnedWithScale({1, 0, 1})).vertices.at(0).normal == glm::vec3{0});
}

TEST_CASE("a skin that mirrors a surface leaves its front where its normal points") {
    const Model model = loadLit(skinnedWithScale({GENERATE(1, -1), 1, 1}));
    const auto corner = [&](std::size_t index) { return model.vertices.at(model.indices.at(index)); };
    const glm::vec3 front =
        glm::cross(corner(1).position - corner(0).position, corner(2).position - corner(0).position);
    CHECK(glm::dot(front, corner(0).normal) > 0);
}

TEST_CASE("an emission map that is left out takes its factor with it") {
    const int set = GENERATE(0, 1);
    GltfFile file = litFile();
    file.material()["emissiveTexture"] = {{"index", 0}, {"texCoord", set}};
    file.material()["emissiveFactor"] = {1, 1, 1};
    CHECK(loadLit(file).materials.at(0).pbr.emissive[0] == (set == 0 ? 1 : 0));
}

TEST_CASE("tangents are ignored if they are zero, or if there are no normals") {
    GltfFile file = litFile();
    file.primitive()["attributes"].erase("NORMAL");
    CHECK(hasTangent(loadLit(file), glm::vec4{0}));
    file = litFile();
    file.primitive()["attributes"]["TANGENT"] = file.addNumbers("VEC4", std::vector<float>(16, 0));
    CHECK(hasTangent(loadLit(file), glm::vec4{0}));
}

TEST_CASE("an occlusion map has coordinates of its own, and the other maps follow the first that there is") {
    GltfFile file = litFile();
    const auto moveBy = [&](const char* texture, double u) {
        file.material()[texture]["extensions"]["KHR_texture_transform"]["offset"] = {u, 0};
    };
    moveBy("occlusionTexture", 2);
    moveBy("normalTexture", 5);
    const Model model = loadLit(file);
    CHECK(model.notices.empty());
    CHECK(model.vertices.at(0).occlusionUv == glm::vec2{3, 0});
    CHECK(model.vertices.at(0).uv == glm::vec2{5, 0});
    CHECK(model.materials.at(0).pbr.occlusionStrength == 0.75f);
    CHECK(model.pictures.at(model.materials.at(0).pbr.occlusion.picture.value()).width == 2);
}

TEST_CASE("two primitives that share vertices keep their own occlusion coordinates") {
    GltfFile file = litFile();
    Json material = file.material();
    material["occlusionTexture"]["texCoord"] = 0;
    Json primitive = file.primitive();
    primitive["material"] = file.add("materials", material);
    file.json["meshes"][0]["primitives"].push_back(primitive);
    const Model model = loadLit(file);
    CHECK(model.vertices.at(model.primitives.at(0).firstVertex).occlusionUv == glm::vec2{1, 0});
    CHECK(model.vertices.at(model.primitives.at(1).firstVertex).occlusionUv == glm::vec2{0, 0});
}

TEST_CASE("a node places a light, and its scale changes neither the intensity nor the range") {
    const std::vector<PunctualLight> lights = loadLit(litFile()).lights;
    REQUIRE(lights.size() == 3);
    CHECK(lights[0].type == LightType::directional);
    CHECK(glm::distance(lights[0].direction, {-0.5376, 0, -0.8432}) < 1e-9);
    CHECK(lights[1].position == glm::dvec3{-0.2, 0, 0.3});
    CHECK((lights[1].intensity == 0.8f && lights[1].range == 0.6f));
    CHECK((lights[2].innerConeAngle == 0.1f && lights[2].outerConeAngle == 0.3f && lights[2].range == 0));
}

TEST_CASE("only the scene's lights count, and only the first 16") {
    GltfFile file = litFile();
    file.json["scenes"][0]["nodes"].erase(1);
    CHECK(loadLit(file).lights.empty());
    for (std::size_t count = 1; count <= 17; ++count) {
        const int node = file.add("nodes", file.json["nodes"][2]);
        file.json["scenes"][0]["nodes"].push_back(node);
        CHECK(loadLit(file).notices.size() == (count > 16 ? 1 : 0));
    }
    CHECK(loadLit(file).lights.size() == 16);
    CHECK(loadLit(file).notices.at(0) == "only the first 16 of its 17 lights are used");
}

TEST_CASE("wrong lights and tangents are refused, with their cause") {
    const auto check = [](const std::string& place, const char* value, const char* cause) {
        GltfFile file = litFile();
        file.json[Json::json_pointer{place}] = Json::parse(value);
        CHECK_THROWS_WITH(loadLit(file), containsText(cause));
    };
    const std::string light = "/extensions/KHR_lights_punctual/lights/1";
    check(light + "/type", "\"area\"", "the type 'area'");
    check(light + "/color", "[1, 1]", "a light's color");
    check(light + "/intensity", "1e300", "a light's intensity");
    check("/nodes/1/extensions/KHR_lights_punctual/light", "3", "light 3 is out of range");
    check("/meshes/0/primitives/0/attributes/TANGENT", "0", "TANGENT");
}

TEST_CASE("a chapter that does not draw them says so once for each") {
    GltfFile file = litFile();
    const Json primitive = file.primitive();
    file.json["meshes"][0]["primitives"].push_back(primitive);
    const std::vector<std::string> notices{"it is shown without its tangents, which chapter 37 uses",
                                           "it is shown without its occlusion maps, which chapter 37 uses",
                                           "it is lit by this program's lights, and not by its own"};
    const Model model = loadLit(file, PbrMaterials::skip);
    CHECK(model.notices == notices);
    CHECK((model.pictures.empty() && model.lights.empty()));
    const TemporaryFolder folder;
    CHECK(loadAnimatedGltf(file.save(folder)).model.notices == notices);
}

} // namespace
} // namespace steps::test
