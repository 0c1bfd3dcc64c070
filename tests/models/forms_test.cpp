// glTF has many ways to say the same thing. Each has to give the same model.
#include "24_models/model.hpp"
#include "models/writer.hpp"
#include "support/catch.hpp"

namespace steps::test {
namespace {

using Corners = std::vector<std::array<double, 3>>;

Model load(const GltfFile& file, Form form = Form::embedded) {
    const TemporaryFolder folder;
    return loadGltf(file.save(folder, form));
}

/// Every corner that is drawn, in the scene, to a thousandth.
Corners cornersOf(const Model& model) {
    Corners corners;
    for (const Part& part : model.parts) {
        const Primitive& primitive = model.primitives.at(part.primitive);
        for (std::uint32_t index = 0; index < primitive.indexCount; ++index) {
            const ModelVertex& vertex =
                model.vertices.at(primitive.firstVertex + model.indices.at(primitive.firstIndex + index));
            const glm::dvec4 place =
                glm::round(1000.0 * part.toScene * glm::dvec4{vertex.position, 1}) / 1000.0;
            corners.push_back({place.x, place.y, place.z});
        }
    }
    return corners;
}

const Corners squareCorners{{-1, 1, 0}, {-1, -1, 0}, {1, -1, 0}, {-1, 1, 0}, {1, -1, 0}, {1, 1, 0}};
const Picture redAndBlue{2, 1, {255, 0, 0, 255, 0, 0, 255, 128}};

TEST_CASE("embedded, external and binary files give the same model") {
    GltfFile file = squareFile();
    file.setPicture(redAndBlue);
    const Model model = load(file, GENERATE(Form::embedded, Form::external, Form::binary));
    CHECK(cornersOf(model) == squareCorners);
    CHECK(model.pictures.at(0).bytes == redAndBlue.bytes);
    CHECK(model.notices.empty());
}

TEST_CASE("a picture may be embedded, or be a file whose name is encoded, or written as on Windows") {
    const TemporaryFolder folder;
    std::filesystem::create_directory(folder.path() / "maps");
    writePng(folder.path() / "maps/é a+b.png", redAndBlue);
    GltfFile file = squareFile();
    file.setPicture(redAndBlue);
    const std::string uri = GENERATE(as<std::string>{}, "maps/%C3%A9%20a%2Bb.png", "maps/é a+b.png",
                                     "Maps\\é A+B.PNG", dataUri("image/png", pngBytes(redAndBlue)));
    file.json["images"][0] = {{"uri", uri}};
    INFO(uri);
    CHECK(loadGltf(file.save(folder)).pictures.at(0).bytes == redAndBlue.bytes);
}

TEST_CASE("a file may start with a byte order mark") {
    const TemporaryFolder folder;
    writeFile(folder.path() / "marked.gltf", "\xEF\xBB\xBF" + squareFile().contents(Form::embedded));
    CHECK(cornersOf(loadGltf(folder.path() / "marked.gltf")) == squareCorners);
}

TEST_CASE("a whole number may be written with a fraction of zero") {
    GltfFile file = squareFile();
    file.primitive()["indices"] = 1.0;
    file.json["bufferViews"][1]["byteOffset"] = 48.0;
    file.json["nodes"][0]["translation"] = {0.0, 10.0, 0.05};
    const Corners corners = cornersOf(load(file, GENERATE(Form::embedded, Form::binary)));
    REQUIRE(corners.size() == 6);
    CHECK(corners.back() == std::array<double, 3>{1, 11, 0.05});
}

TEST_CASE("indices may have 8, 16 or 32 bits, or be left out") {
    GltfFile file = squareFile();
    SECTION("8") {
        file.primitive()["indices"] = file.addNumbers<std::uint8_t>("SCALAR", {0, 1, 2, 0, 2, 3});
    }
    SECTION("32") {
        file.primitive()["indices"] = file.addNumbers<std::uint32_t>("SCALAR", {0, 1, 2, 0, 2, 3});
    }
    SECTION("none") {
        file.primitive().erase("indices");
        file.primitive()["attributes"]["POSITION"] =
            file.addNumbers<float>("VEC3", {-1, 1, 0, -1, -1, 0, 1, -1, 0, -1, 1, 0, 1, -1, 0, 1, 1, 0});
    }
    CHECK(cornersOf(load(file)) == squareCorners);
}

TEST_CASE("strips, fans and loops become lists, with their winding kept") {
    using Indices = std::vector<std::uint32_t>;
    const auto listOf = [](int mode) {
        GltfFile file = squareFile();
        file.primitive().erase("indices");
        file.primitive()["mode"] = mode;
        const Model model = load(file);
        return std::pair{model.primitives.at(0).topology, model.indices};
    };
    CHECK(listOf(0) == std::pair{Topology::points, Indices{0, 1, 2, 3}});
    CHECK(listOf(1) == std::pair{Topology::lines, Indices{0, 1, 2, 3}});
    CHECK(listOf(2) == std::pair{Topology::lines, Indices{0, 1, 1, 2, 2, 3, 3, 0}});
    CHECK(listOf(3) == std::pair{Topology::lines, Indices{0, 1, 1, 2, 2, 3}});
    CHECK(listOf(4) == std::pair{Topology::triangles, Indices{0, 1, 2}});
    CHECK(listOf(5) == std::pair{Topology::triangles, Indices{0, 1, 2, 1, 3, 2}});
    CHECK(listOf(6) == std::pair{Topology::triangles, Indices{1, 2, 0, 2, 3, 0}});
}

TEST_CASE("attributes may be interleaved") {
    GltfFile file = squareFile();
    // A coordinate pair, and then a position.
    const int all =
        file.addNumbers<float>("SCALAR", {0, 0, -1, 1, 0, 0, 1, -1, -1, 0, 1, 1, 1, -1, 0, 0.5f, 0, 1, 1, 0});
    const int view = file.json["accessors"][all]["bufferView"];
    file.json["bufferViews"][view]["byteStride"] = 20;
    file.json["accessors"][0].update({{"bufferView", view}, {"byteOffset", 8}});
    file.json["accessors"][all].update({{"type", "VEC2"}, {"count", 4}});
    file.primitive()["attributes"]["TEXCOORD_0"] = all;
    const Model model = load(file);
    CHECK(cornersOf(model) == squareCorners);
    CHECK(model.vertices.at(3).uv == glm::vec2{0.5f, 0});
}

TEST_CASE("normalized numbers run from 0 or -1 to 1, and the others stay whole") {
    GltfFile file = squareFile();
    file.json["extensionsRequired"] = {"KHR_mesh_quantization"};
    Json& attributes = file.primitive()["attributes"];
    attributes["POSITION"] = file.addNumbers<std::int16_t>("VEC3", {-1, 1, 0, -1, -1, 0, 1, -1, 0, 1, 1, 0});
    attributes["NORMAL"] =
        file.addNumbers<std::int8_t>("VEC3", {-128, 0, 127, 0, 0, 0, 0, 0, 0, 0, 0, 0}, true);
    attributes["TEXCOORD_0"] = file.addNumbers<std::uint16_t>("VEC2", {65535, 13107, 0, 0, 0, 0, 0, 0}, true);
    attributes["COLOR_0"] =
        file.addNumbers<std::uint8_t>("VEC3", {255, 51, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0}, true);
    const Model model = load(file);
    CHECK(cornersOf(model) == squareCorners);
    CHECK(model.vertices[0].normal == glm::vec3{-1, 0, 1});
    CHECK(model.vertices[0].uv == glm::vec2{1, 0.2f});
    CHECK(model.vertices[0].color == glm::vec4{1, 0.2f, 0, 1});
}

TEST_CASE("a sparse accessor replaces elements of a view, or of zeros") {
    GltfFile file = squareFile();
    const int values = file.addNumbers<float>("VEC3", {7, 8, 9});
    const Json sparse{{"count", 1},
                      {"indices", {{"bufferView", file.addView("\3")}, {"componentType", 5121}}},
                      {"values", {{"bufferView", file.json["accessors"][values]["bufferView"]}}}};
    file.json["accessors"][0]["sparse"] = sparse;
    Corners expected = squareCorners;
    if (GENERATE(false, true)) {
        file.json["accessors"][0].erase("bufferView");
        expected.assign(6, {0, 0, 0});
    }
    expected.back() = {7, 8, 9};
    CHECK(cornersOf(load(file)) == expected);
}

TEST_CASE("what is missing gets glTF's defaults") {
    const Model model = load(squareFile());
    CHECK(model.vertices.at(0).normal == glm::vec3{0});
    CHECK(model.vertices.at(0).color == glm::vec4{1});
    REQUIRE(model.materials.size() == 1);
    CHECK(model.materials[0].color == glm::vec4{1});
    CHECK_FALSE(model.materials[0].picture.has_value());
    CHECK_FALSE(model.materials[0].twoSided);

    GltfFile bare = squareFile();
    bare.json.erase("scenes");
    CHECK(cornersOf(load(bare)) == squareCorners);
    bare.json.erase("nodes");
    CHECK(cornersOf(load(bare)) == squareCorners);
}

TEST_CASE("a node scales, turns and moves its mesh, and then its parent does") {
    GltfFile file = squareFile();
    file.json["nodes"] = Json::parse(R"([
        {"children": [1], "matrix": [1, 0, 0, 0,  0, 1, 0, 0,  0, 0, 1, 0,  0, 0, 5, 1]},
        {"mesh": 0, "scale": [-2, 1, 1], "rotation": [0, 0, 0.7071068, 0.7071068], "translation": [10, 0, 0]},
        {"mesh": 0, "name": "in no scene"}])");
    const Corners corners = cornersOf(load(file));
    REQUIRE(corners.size() == 6);
    // -1, 1 is scaled to 2, 1, and a quarter turn takes that to -1, 2.
    CHECK(corners[0] == std::array<double, 3>{9, 2, 5});
}

TEST_CASE("a long chain of nodes shares one mesh") {
    GltfFile file = squareFile();
    constexpr int count = 20'000;
    for (int node = 1; node < count; ++node) {
        file.json["nodes"][node - 1]["children"] = {node};
        file.add("nodes", {{"mesh", 0}, {"translation", {1, 0, 0}}});
    }
    const Model model = load(file, Form::binary);
    CHECK(model.vertices.size() == 4);
    CHECK(model.parts.back().toScene[3].x == count - 1);
}

TEST_CASE("a material keeps its settings and its sampler's") {
    const Model model = load(fileWithEverything());
    const Material& material = model.materials.at(0);
    CHECK(material.color == glm::vec4{1, 0.5f, 1, 1});
    CHECK(material.alphaMode == AlphaMode::mask);
    CHECK(material.alphaCutoff == 0.25f);
    CHECK(material.twoSided);
    CHECK(material.sampling ==
          Sampling{Filtering::nearest, Filtering::linear, Filtering::linear, Wrap::mirror, Wrap::clamp});

    const auto [code, minify, levels] = GENERATE(table<int, Filtering, std::optional<Filtering>>({
        {9728, Filtering::nearest, std::nullopt},
        {9729, Filtering::linear, std::nullopt},
        {9984, Filtering::nearest, Filtering::nearest},
        {9985, Filtering::linear, Filtering::nearest},
        {9986, Filtering::nearest, Filtering::linear},
    }));
    GltfFile file = fileWithEverything();
    file.json["samplers"][0] = {{"minFilter", code}};
    CHECK(load(file).materials.at(0).sampling == Sampling{.minify = minify, .levels = levels});
}

TEST_CASE("a picture may use another set of coordinates, and a transform") {
    GltfFile file = squareFile();
    file.setPicture(redAndBlue);
    file.primitive()["attributes"]["TEXCOORD_1"] = file.addNumbers("VEC2", std::vector<float>(8, 1));
    Json& texture = file.material()["pbrMetallicRoughness"]["baseColorTexture"];
    texture["texCoord"] = 1;
    CHECK(load(file).vertices.at(0).uv == glm::vec2{1, 1});
    texture["extensions"]["KHR_texture_transform"] = {{"scale", {2, 3}}, {"offset", {0.5, 0}}};
    CHECK(load(file).vertices.at(0).uv == glm::vec2{2.5f, 3});
}

TEST_CASE("an animated model is in its rest pose, with a notice") {
    GltfFile file = fileWithEverything();
    file.json["nodes"] = Json::parse(R"([{"children": [1, 2]}, {"translation": [2, 0, 0]},
                                         {"mesh": 0, "skin": 0, "weights": [0.5], "translation": [0, 99, 0]}])");
    const Model model = load(file);
    // Half of the morph, and all of the joint's move. The skinned node's own move does not count.
    CHECK(cornersOf(model).at(0) == std::array<double, 3>{1, 1, 0.5});
    CHECK(model.notices == std::vector<std::string>{"it is animated, and is shown in its rest pose"});
}

TEST_CASE("an extension that is only used gets a notice") {
    GltfFile file = squareFile();
    file.json["extensionsUsed"] = {"KHR_materials_sheen"};
    CHECK(load(file).notices ==
          std::vector<std::string>{"it is shown without its extension KHR_materials_sheen"});
}

} // namespace
} // namespace steps::test
