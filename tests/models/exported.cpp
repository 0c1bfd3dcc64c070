#include "models/exported.hpp"

#ifdef STEPS_HAS_DRACO
#include <draco/compression/encode.h>
#endif
#ifdef STEPS_HAS_MESHOPT
#include <meshoptimizer.h>
#endif

#include <algorithm>
#include <array>
#include <utility>

namespace steps::test {
namespace {

void requireExtension(GltfFile& file, const char* name) {
    file.json["extensionsUsed"].push_back(name);
    file.json["extensionsRequired"].push_back(name);
}

} // namespace

GltfFile animatedFile() {
    GltfFile file = squareFile();
    Json& attributes = file.primitive()["attributes"];
    attributes["JOINTS_0"] =
        file.addNumbers<std::uint8_t>("VEC4", {0, 0, 0, 0, 0, 1, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0});
    attributes["WEIGHTS_0"] =
        file.addNumbers<float>("VEC4", {1, 0, 0, 0, 0.25f, 0.75f, 0, 0, 2, 0, 0, 0, 1, 0, 0, 0});
    const int lifted = file.addNumbers<float>("VEC3", {0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 2});
    file.primitive()["targets"] = {{{"POSITION", lifted}}, {{"NORMAL", lifted}}};
    const int inverseBinds =
        file.addNumbers<float>("MAT4", {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, -1, 0, 1,
                                        1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0,  0, 1});
    file.json["skins"][0] = {{"joints", {1, 2}}, {"inverseBindMatrices", inverseBinds}};
    file.json.merge_patch(Json::parse(R"({
        "scenes": [{"nodes": [0, 2, 3]}],
        "nodes": [{"mesh": 0, "skin": 0, "translation": [9, 9, 9], "weights": [0.5, 0]},
                  {"name": "tip", "translation": [0, 1, 0], "rotation": [0, 0, 0.6, 0.8], "scale": [1, 2, 1]},
                  {"name": "root", "children": [1], "matrix": [2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 2, 0, 1, 0, 0, 1]},
                  {"name": "rigid", "mesh": 0, "translation": [5, 0, 0]}]
    })"));

    const int times = file.addNumbers<float>("SCALAR", {0.5f, 2});
    Json animation{{"name", "Bend"}};
    const auto addChannel = [&](int node, const char* path, const char* interpolation, int values) {
        animation["channels"].push_back(
            {{"sampler", animation["samplers"].size()}, {"target", {{"node", node}, {"path", path}}}});
        animation["samplers"].push_back(
            {{"input", times}, {"output", values}, {"interpolation", interpolation}});
    };
    addChannel(1, "rotation", "LINEAR",
               file.addNumbers<std::int16_t>("VEC4", {0, 0, 0, 32767, 0, -32767, 0, 0}, true));
    addChannel(3, "translation", "STEP", file.addNumbers<float>("VEC3", {5, 0, 0, 5, 3, 0}));
    addChannel(3, "scale", "LINEAR", file.addNumbers<float>("VEC3", {1, 1, 1, -1, 1, 1}));
    addChannel(3, "weights", "CUBICSPLINE",
               file.addNumbers<float>("SCALAR", {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}));
    file.add("animations", animation);
    return file;
}

GltfFile litFile() {
    GltfFile file = squareFile();
    addCoordinates(file);
    Json& attributes = file.primitive()["attributes"];
    attributes["NORMAL"] = file.addNumbers<float>("VEC3", {0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1});
    attributes["TANGENT"] = file.addNumbers<float>(
        "VEC4", {0.6f, 0.8f, 0, -1, 0.6f, 0.8f, 0, -1, 0.6f, 0.8f, 0, -1, 0.6f, 0.8f, 0, -1});
    attributes["TEXCOORD_1"] = file.addNumbers<float>("VEC2", {1, 0, 1, 1, 0, 1, 0, 0});
    file.primitive()["targets"][0]["TANGENT"] =
        file.addNumbers<float>("VEC3", {-1.2f, 0, 0, -1.2f, 0, 0, -1.2f, 0, 0, -1.2f, 0, 0});
    for (const Picture& picture :
         {Picture{1, 1, {77, 179, 233, 255}}, Picture{2, 1, {51, 0, 0, 255, 204, 0, 0, 255}}}) {
        const int view = file.addView(pngBytes(picture));
        file.add("images", {{"bufferView", view}, {"mimeType", "image/png"}});
    }
    file.primitive()["material"] = 0;
    file.json.merge_patch(Json::parse(R"({
        "extensionsUsed": ["KHR_lights_punctual"],
        "extensions": {"KHR_lights_punctual": {"lights": [
            {"type": "directional", "color": [0, 0.5, 1], "intensity": 1.5},
            {"type": "point", "color": [1, 0.25, 0], "intensity": 0.8, "range": 0.6},
            {"type": "spot", "intensity": 4, "spot": {"innerConeAngle": 0.1, "outerConeAngle": 0.3}}]}},
        "scenes": [{"nodes": [0, 4]}],
        "nodes": [{"mesh": 0},
                  {"extensions": {"KHR_lights_punctual": {"light": 0}}, "rotation": [0, 0.28, 0, 0.96]},
                  {"extensions": {"KHR_lights_punctual": {"light": 1}}, "translation": [-0.1, 0, 0.15]},
                  {"extensions": {"KHR_lights_punctual": {"light": 2}}, "translation": [0.1, 0.05, 0.4]},
                  {"children": [1, 2, 3], "scale": [2, 2, 2]}],
        "samplers": [{"magFilter": 9728, "minFilter": 9728}],
        "textures": [{"source": 0}, {"source": 1, "sampler": 0}],
        "materials": [{"pbrMetallicRoughness": {"baseColorFactor": [0.3, 0.3, 0.3, 1], "metallicFactor": 0},
                       "normalTexture": {"index": 0},
                       "occlusionTexture": {"index": 1, "texCoord": 1, "strength": 0.75}}]
    })"));
    return file;
}

GltfFile webpFile() {
    const std::vector<std::uint8_t> bytes{82, 73,  70, 70,  32,  0,  0,  0,   87,  69,  66, 80, 86, 80,
                                          56, 76,  19, 0,   0,   0,  47, 1,   0,   0,   16, 15, 16, 251,
                                          63, 255, 15, 252, 143, 10, 21, 136, 232, 127, 0,  0};
    GltfFile file = squareFile();
    addCoordinates(file);
    file.add("images", {{"bufferView", file.addView(std::string{bytes.begin(), bytes.end()})},
                        {"mimeType", "image/webp"}});
    file.json["textures"][0]["extensions"]["EXT_texture_webp"]["source"] = 0;
    file.material()["pbrMetallicRoughness"]["baseColorTexture"]["index"] = 0;
    requireExtension(file, "EXT_texture_webp");
    return file;
}

GltfFile uncompressedFile() {
    GltfFile file = squareFile();
    addCoordinates(file);
    file.primitive()["attributes"]["COLOR_0"] = file.addNumbers<std::uint8_t>(
        "VEC4", {255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 51, 51, 51, 102}, true);
    return file;
}

std::optional<GltfFile> dracoFile() {
#ifdef STEPS_HAS_DRACO
    GltfFile file = uncompressedFile();
    draco::Mesh mesh;
    mesh.set_num_points(4);
    mesh.AddFace({draco::PointIndex{0}, draco::PointIndex{1}, draco::PointIndex{2}});
    mesh.AddFace({draco::PointIndex{0}, draco::PointIndex{2}, draco::PointIndex{3}});
    Json ids;
    const auto addAttribute = [&](const char* name, draco::GeometryAttribute::Type kind, int width,
                                  draco::DataType type) {
        const Json& view = file.json["bufferViews"][file.primitive()["attributes"][name].get<int>()];
        auto attribute = std::make_unique<draco::PointAttribute>();
        attribute->Init(kind, static_cast<std::int8_t>(width), type, type == draco::DT_UINT8, 4);
        attribute->buffer()->Write(0, &file.data[view["byteOffset"]], view["byteLength"]);
        ids[name] = mesh.AddAttribute(std::move(attribute));
    };
    addAttribute("TEXCOORD_0", draco::GeometryAttribute::TEX_COORD, 2, draco::DT_FLOAT32);
    addAttribute("POSITION", draco::GeometryAttribute::POSITION, 3, draco::DT_FLOAT32);
    addAttribute("COLOR_0", draco::GeometryAttribute::COLOR, 4, draco::DT_UINT8);
    draco::Encoder encoder;
    encoder.SetAttributeQuantization(draco::GeometryAttribute::POSITION, 14);
    draco::EncoderBuffer packed;
    if (!encoder.EncodeMeshToBuffer(mesh, &packed).ok()) {
        throw std::runtime_error{"Draco cannot encode the square"};
    }
    file.data.clear();
    file.json.erase("bufferViews");
    for (Json& accessor : file.json["accessors"]) {
        accessor.erase("bufferView");
    }
    const int view = file.addView({packed.data(), packed.size()});
    file.primitive()["extensions"]["KHR_draco_mesh_compression"] = {{"bufferView", view},
                                                                    {"attributes", ids}};
    requireExtension(file, "KHR_draco_mesh_compression");
    return file;
#else
    return std::nullopt;
#endif
}

std::optional<GltfFile> meshoptFile() {
#ifdef STEPS_HAS_MESHOPT
    GltfFile file = uncompressedFile();
    const std::array<std::uint32_t, 6> triangles{0, 1, 2, 0, 2, 3};
    const std::array<std::uint32_t, 4> points{3, 2, 1, 0};
    const Json dots{{"attributes", file.primitive()["attributes"]},
                    {"mode", 0},
                    {"indices", file.addNumbers<std::uint32_t>("SCALAR", {points.begin(), points.end()})}};
    file.json["meshes"][0]["primitives"].push_back(dots);
    // The filter's form of a number has an exponent of 2 in its high byte, and a factor in the other three.
    const std::array<std::int32_t, 12> corners{-1, 1, 0, -1, -1, 0, 1, -1, 0, 1, 1, 0};
    std::array<std::uint32_t, 12> filtered{};
    std::ranges::transform(corners, filtered.begin(),
                           [](std::int32_t number) { return 0xFE000000 | (4 * number & 0xFFFFFF); });
    std::string plain = std::exchange(file.data, {});
    plain.replace(0, sizeof(filtered), reinterpret_cast<const char*>(filtered.data()), sizeof(filtered));

    meshopt_encodeVertexVersion(0);
    meshopt_encodeIndexVersion(1);
    for (std::size_t index = 0; index < file.json["bufferViews"].size(); ++index) {
        Json& view = file.json["bufferViews"][index];
        const std::size_t count = file.json["accessors"][index]["count"];
        const std::size_t stride = view["byteLength"].get<std::size_t>() / count;
        const std::string mode = index == 1 ? "TRIANGLES" : index == 4 ? "INDICES" : "ATTRIBUTES";
        std::array<std::uint8_t, 1024> packed{};
        const std::size_t size =
            mode == "TRIANGLES"
                ? meshopt_encodeIndexBuffer(packed.data(), packed.size(), triangles.data(), count)
            : mode == "INDICES"
                ? meshopt_encodeIndexSequence(packed.data(), packed.size(), points.data(), count)
                : meshopt_encodeVertexBuffer(packed.data(), packed.size(), &plain[view["byteOffset"]], count,
                                             stride);
        view["buffer"] = 1;
        view["extensions"]["EXT_meshopt_compression"] = {{"buffer", 0},
                                                         {"byteOffset", file.data.size()},
                                                         {"byteLength", size},
                                                         {"byteStride", stride},
                                                         {"count", count},
                                                         {"mode", mode},
                                                         {"filter", index == 0 ? "EXPONENTIAL" : "NONE"}};
        file.data.append(packed.begin(), packed.begin() + static_cast<std::ptrdiff_t>((size + 3) / 4 * 4));
    }
    file.json["buffers"][1] = {{"byteLength", plain.size()},
                               {"extensions", {{"EXT_meshopt_compression", {{"fallback", true}}}}}};
    requireExtension(file, "EXT_meshopt_compression");
    return file;
#else
    return std::nullopt;
#endif
}

} // namespace steps::test
