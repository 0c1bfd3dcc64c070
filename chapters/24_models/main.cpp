#include "22_blending/blending.hpp"
#include "24_models/chess.hpp"
#include "24_models/model_renderer.hpp"
#include "common/log.hpp"
#include "common/program.hpp"

#include <fmt/format.h>

using namespace steps;

namespace {

// [begin camera]
/// From this distance, a ball of radius 1 just fills a field of view of 45 degrees: 1 / sin(22.5).
const OrbitCamera framingCamera{
    .yaw = 25, .pitch = 25, .distance = 2.62f, .nearPlane = 0.01f, .farPlane = 100};
// [end camera]

struct Choices {
    OrbitCamera camera = framingCamera;
    ModelSwitches switches;
    std::string file;
    std::uint32_t samples = 4;
};

void describe(const Model& model, const std::string& file) {
    for (const std::string& notice : model.notices) {
        logNotice(fmt::format("{}: {}.", file, notice));
    }
    std::uint64_t triangles = 0;
    for (const Part& part : model.parts) {
        const Primitive& primitive = model.primitives[part.primitive];
        triangles += primitive.topology == Topology::triangles ? primitive.indexCount / 3 : 0;
    }
    fmt::print("Parts: {}, triangles: {}, materials: {}, pictures: {}\n", model.parts.size(), triangles,
               model.materials.size(), model.pictures.size());
}

// [begin run]
void run(const Options& options, Findings& findings, Choices& choices) {
    const Stopwatch stopwatch;
    Model model = choices.file.empty() ? makeChessScene() : loadGltf(choices.file);
    describe(model, choices.file);

    Window window{options};
    Input input{window.handle(), options.switches};
    const Gpu gpu{options, findings, &window};
    FrameLoop loop{gpu, window, {.use = blendTarget, .frameLimit = options.frames}};

    for (const Picture& picture : model.pictures) {
        requireTextureFits(gpu, picture, "a picture of " + choices.file);
    }
    ModelRenderer renderer{gpu, loop.format(), loop.framesInFlight(), choices.samples, model};
    model = Model{}; // The GPU has its own copy.
    fmt::print("Ready after {:.0f} ms\n", stopwatch.milliseconds());

    const auto draw = [&](const Frame& frame) {
        choices.camera.follow(input.takeMotion());
        renderer.record(frame, choices.camera, choices.switches);
    };
    loop.run({.resize = [&](vk::Extent2D extent) { renderer.resize(extent); }, .draw = draw});
}
// [end run]

} // namespace

int main(int argc, char** argv) {
    Choices choices;
    const std::vector<Flag> flags{
        {"--model", &choices.file, "A glTF 2.0 file to show: .gltf or .glb"},
        {"--samples", &choices.samples, "The most samples to use (default 4)"},
    };
    const Program program{
        .summary = "Draws a game of chess, or a model of yours.",
        .flags = withCameraFlags(choices.camera, flags),
        .switches = {{'L', "lighting", &choices.switches.lighting, "Light the surfaces"},
                     {'T', "textures", &choices.switches.textures, "Use the materials' pictures"},
                     {'N', "show-normals", &choices.switches.showNormals, "Show normals as colors"}},
    };
    return program.run(argc, argv,
                       [&](const Options& options, Findings& findings) { run(options, findings, choices); });
}
