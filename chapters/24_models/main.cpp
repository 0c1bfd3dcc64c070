#include "22_blending/blending.hpp"
#include "24_models/basic_renderer.hpp"
#include "24_models/chess.hpp"
#include "24_models/first_person_camera.hpp"
#include "24_models/framing.hpp"
#include "24_models/time_step.hpp"
#include "common/log.hpp"
#include "common/program.hpp"
#include "shaders/model_cel.frag.h"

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
    bool moving = false;
    bool firstPerson = false;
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

// [begin transform]
/// A transform that flies around the y axis. A vertex is scaled first, then translated, and then rotated.
glm::dmat4 flightAt(double seconds) {
    glm::dmat4 transform = glm::rotate(glm::dmat4{1}, /*radians=*/-seconds, {0, 1, 0});
    transform = glm::translate(transform, {0.55, 0.35, 0});
    return glm::scale(transform, glm::dvec3{0.25});
}
// [end transform]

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
    // [begin models]
    BasicRenderer renderer{gpu, loop.format(), loop.framesInFlight(), choices.samples};
    const ModelId scene = renderer.add(model);
    const glm::dmat4 sceneFit = fitIntoUnitBall(model);
    model = makeChessPiece('q', {0.1f, 0.5f, 0.9f}); // The GPU has its own copy of the scene.
    const ModelId queen = renderer.add(model, shaders::modelCelFrag);
    const glm::dmat4 queenFit = fitIntoUnitBall(model);
    // [end models]
    fmt::print("Ready after {:.0f} ms\n", stopwatch.milliseconds());

    // [begin frame]
    FirstPersonCamera walker{.position = {0, 0.3f, 1.8f}, .pitch = -10};
    TimeStep timeStep;
    std::vector<ModelInstance> instances;
    const auto draw = [&](const Frame& frame) {
        const float deltaSeconds = timeStep.advance(frame.seconds);
        if (choices.firstPerson) {
            walker.update(input.takeMotion(), input.heldKeys(), deltaSeconds);
        } else {
            choices.camera.follow(input.takeMotion());
        }
        const ViewBlock view = choices.firstPerson ? describeView(walker, frame.extent)
                                                   : describeView(choices.camera, frame.extent);

        instances.clear();
        if (choices.moving) {
            const glm::dmat4 spin = glm::rotate(glm::dmat4{1}, 0.3 * frame.seconds, {0, 1, 0});
            instances.push_back({.model = scene, .transform = spin * sceneFit});
            instances.push_back({.model = queen, .transform = flightAt(frame.seconds) * queenFit});
        } else {
            instances.push_back({.model = scene, .transform = sceneFit});
        }
        renderer.record(frame, view, instances, choices.switches);
    };
    loop.run({.resize = [&](vk::Extent2D extent) { renderer.resize(extent); }, .draw = draw});
    // [end frame]
}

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
                     {'N', "show-normals", &choices.switches.showNormals, "Show normals as colors"},
                     {'M', "moving", &choices.moving, "Spin the model, and fly a second one around it"},
                     {'F', "first-person", &choices.firstPerson,
                      "Walk with W, A, S and D, and drag to look"}},
    };
    return program.run(argc, argv,
                       [&](const Options& options, Findings& findings) { run(options, findings, choices); });
}
