// Seeded damage to a small model. The full suite runs this under the sanitizers too, with more seeds.
#include "24_models/rig.hpp"
#include "common/environment.hpp"
#include "common/error.hpp"
#include "models/exported.hpp"
#include "support/catch.hpp"
#include "support/run.hpp"

#include <algorithm>
#include <random>

namespace steps::test {
namespace {

unsigned seedCount() {
    const std::string count = getEnvironment("STEPS_CORRUPTIONS");
    return count.empty() ? 1000 : std::stoul(count);
}

/// Replaces or removes one value, at any depth. Random bytes seldom get past the JSON parser, and this does.
void damageValue(Json& json, std::mt19937& random) {
    static const Json values =
        Json::parse(R"([-2147483649, -2, -1, 0, 0, 1, 1, 2, 3, 4, 5, 7, 12, 255, 5120, 5123,
        5125, 5126, 65536, 2147483647, 4294967296, 18446744073709551615, 0.5, 1e-40, 3e38, -1e300, "", "VEC4", "MAT4",
        "BLEND", "data:", "..", null, true, [], [0], [0, 0, 0, 0], {}])");
    Json* parent = &json;
    while (!parent->empty()) {
        const auto child = std::next(parent->begin(), static_cast<int>(random() % parent->size()));
        if (child->is_structured() && random() % 16 != 0) {
            parent = &*child;
        } else if (random() % 6 == 0) {
            parent->erase(child);
            return;
        } else {
            *child = values[random() % values.size()];
            return;
        }
    }
}

void damageBytes(std::string& bytes, std::mt19937& random) {
    for (unsigned count = 1 + random() % 4; count > 0; --count) {
        const std::size_t place = random() % bytes.size();
        bytes[place] = static_cast<char>(random() % 2 == 0 ? random() : 0xFF);
    }
}

std::string corruption(const GltfFile& whole, unsigned seed) {
    std::mt19937 random{seed};
    GltfFile file = whole;
    const unsigned kind = seed % 8;
    for (unsigned count = kind < 5 ? 1 + random() % 3 : 0; count > 0; --count) {
        damageValue(file.json, random);
    }
    if (kind == 5) {
        damageBytes(file.data, random);
    }
    std::string bytes = file.contents(random() % 2 == 0 ? Form::embedded : Form::binary);
    if (kind == 6) {
        damageBytes(bytes, random);
    } else if (kind == 7) {
        bytes.erase(random() % bytes.size(), random() % 40);
    }
    return bytes;
}

/// What loadGltf promises, and the renderer relies on.
bool isSound(const Model& model) {
    const auto finite = [](glm::dvec3 point) { return std::isfinite(point.x + point.y + point.z); };
    const auto partIsSound = [&](const Part& part) {
        const Primitive& primitive = model.primitives.at(part.primitive);
        bool sound = model.materials.at(primitive.material).picture.value_or(0) <
                     std::max<std::size_t>(model.pictures.size(), 1);
        for (std::uint32_t index = 0; index < primitive.indexCount; ++index) {
            const std::uint32_t vertex =
                primitive.firstVertex + model.indices.at(primitive.firstIndex + index);
            sound = sound && finite(part.toScene * glm::dvec4{model.vertices.at(vertex).position, 1});
        }
        return sound;
    };
    const auto lightIsSound = [&](const PunctualLight& light) {
        return finite(light.position) && std::abs(glm::length(light.direction) - 1) < 1e-3 &&
               finite(light.color) && finite({light.intensity, light.range, 0}) && light.intensity >= 0 &&
               light.range >= 0 && light.innerConeAngle >= 0 && light.innerConeAngle <= light.outerConeAngle;
    };
    const auto vertexIsSound = [&](const ModelVertex& vertex) {
        const double length = glm::length(glm::dvec3{vertex.tangent}) / 32767;
        return finite({vertex.occlusionUv, 0}) && (vertex.tangent.w == 0 || std::abs(length - 1) < 1e-3);
    };
    return !model.parts.empty() && std::ranges::all_of(model.parts, partIsSound) &&
           model.lights.size() <= mostLights && std::ranges::all_of(model.lights, lightIsSound) &&
           std::ranges::all_of(model.vertices, vertexIsSound);
}

bool isSound(const AnimatedModel& animated) {
    const Rig& rig = animated.rig;
    const auto vertexIsSound = [&](const Influences& vertex) {
        return glm::all(glm::lessThan(vertex.joints, glm::uvec4(rig.joints.size()))) &&
               std::abs(glm::dot(vertex.weights, glm::vec4{1}) - 1) < 1e-5f &&
               vertex.firstDelta + vertex.deltaCount <= rig.deltas.size();
    };
    const auto channelIsSound = [&](const Channel& channel) {
        return !channel.keyframes.empty() &&
               std::ranges::is_sorted(channel.keyframes, {}, &Keyframe::seconds) &&
               channel.target < (channel.property == Property::morphWeight ? rig.rest.morphWeights.size()
                                                                           : rig.nodes.size());
    };
    return isSound(animated.model) && rig.influences.size() == animated.model.vertices.size() &&
           std::ranges::all_of(rig.influences, vertexIsSound) &&
           std::ranges::all_of(rig.joints,
                               [&](const Joint& joint) { return joint.node < rig.nodes.size(); }) &&
           std::ranges::all_of(
               rig.deltas,
               [&](const MorphDelta& delta) { return delta.target < rig.rest.morphWeights.size(); }) &&
           std::ranges::all_of(rig.clips, [&](const Clip& clip) {
               return std::ranges::all_of(clip.channels, channelIsSound);
           });
}

void checkCorruptions(const GltfFile& whole, unsigned count, bool animated,
                      PbrMaterials pbrMaterials = PbrMaterials::skip) {
    const TemporaryFolder folder;
    const std::filesystem::path file = folder.path() / "damaged";
    unsigned loaded = 0;
    for (unsigned seed = 0; seed < count; ++seed) {
        INFO("seed " << seed);
        writeFile(file, corruption(whole, seed));
        try {
            const bool sound =
                animated ? isSound(loadAnimatedGltf(file)) : isSound(loadGltf(file, pbrMaterials));
            CHECK(sound);
            ++loaded;
        } catch (const Error& error) {
            CHECK_THAT(error.what(), containsText(file.string()));
        }
    }
    // Damage that is always refused, or never, would show little.
    CHECK(loaded > count / 10);
    CHECK(loaded < count * 9 / 10);
}

TEST_CASE("a damaged model is loaded soundly, or is refused by name") {
    checkCorruptions(fileWithEverything(), seedCount(), /*animated=*/false);
}

TEST_CASE("so is a damaged animation") {
    checkCorruptions(animatedFile(), seedCount() / 2, /*animated=*/true);
}

TEST_CASE("so is a damaged file with tangents, an occlusion map and lights") {
    GltfFile file = litFile();
    file.json["meshes"][0]["weights"][0] = 0.25;
    checkCorruptions(file, seedCount(), /*animated=*/false, PbrMaterials::read);
}

TEST_CASE("so is a damaged file with compression or WebP") {
    // The test gltf_exported reports a library that is missing.
    for (const std::optional<GltfFile>& file : {dracoFile(), meshoptFile(), std::optional{webpFile()}}) {
        if (file) {
            INFO(file->json["extensionsRequired"]);
            checkCorruptions(*file, seedCount() / 2, /*animated=*/false);
        }
    }
}

TEST_CASE("the chapters draw a damaged model cleanly, or end with 1") {
    const bool lit = GENERATE(false, true);
    const TemporaryFolder folder;
    const std::filesystem::path file = folder.path() / "damaged";
    for (unsigned seed = 0; seed < seedCount() / (lit ? 250 : 100); ++seed) {
        INFO("seed " << seed);
        writeFile(file, corruption(lit ? litFile() : fileWithEverything(), seed));
        const Run run = runChapter(lit ? "37_renderer" : "24_models",
                                   {"--model", file.string(), "--frames", "1", "--size", "32x32"});
        const bool refused = run.outcome.err.starts_with("error: cannot load " + file.string()) &&
                             std::ranges::count(run.outcome.err, '\n') == 1;
        CHECK((refused ? run.exitedWith(exitFailed) : run.clean()));
    }
}

} // namespace
} // namespace steps::test
