#include "22_blending/blending.hpp"
#include "24_models/chess.hpp"
#include "24_models/framing.hpp"
#include "35_profiling/graphs.hpp"
#include "35_profiling/imgui_backend.hpp"
#include "37_renderer/renderer.hpp"
#include "37_renderer/terrace.hpp"
#include "common/error.hpp"
#include "common/log.hpp"
#include "common/program.hpp"

#include <fmt/format.h>

#include <algorithm>

using namespace steps;

namespace {

struct Choices {
    /// run() replaces a distance of 0 with one that suits the model.
    OrbitCamera camera{.yaw = 12, .pitch = 9, .distance = 0, .nearPlane = 0.01f, .farPlane = 100};
    RenderSettings settings;
    std::string file;
    std::uint32_t samples = 4;
    bool showInterface = true;
    bool moving = false;
    bool time = false;
};

void showControls(RenderSettings& settings, const Graphs* graphs) {
    ImGui::SetNextWindowPos({8, 8}, ImGuiCond_Once);
    if (ImGui::Begin("Light", nullptr, ImGuiWindowFlags_AlwaysAutoResize)) {
        ImGui::PushItemWidth(110);
        ImGui::SliderFloat("bearing", &settings.bearing, -180, 180, "%.0f");
        ImGui::SliderFloat("sun", &settings.sunStrength, 0, 10, "%.1f");
        ImGui::SliderFloat("sky", &settings.skyStrength, 0, 3, "%.1f");
        ImGui::SliderFloat("exposure", &settings.stops, -3, 3, "%+.1f");
        ImGui::PopItemWidth();
        ImGui::Checkbox("shadows", &settings.shadows);
        ImGui::Checkbox("normal maps", &settings.normalMaps);
        ImGui::Checkbox("tone mapping", &settings.toneMapping);
        if (graphs != nullptr) {
            graphs->show();
        }
    }
    ImGui::End();
}

// [begin transform]
/// Places a chess piece on a circle around the y axis.
glm::dmat4 onCircle(double radians) {
    const glm::dmat4 rotated = glm::rotate(glm::dmat4{1}, radians, {0, 1, 0});
    return glm::scale(glm::translate(rotated, {0.29, -0.08, 0}), glm::dvec3{0.09});
}
// [end transform]

/// Some exporters write the intensities of real lamps, which are far too bright for our exposure.
void noticeGlare(const Model& model, const glm::dmat4& fit, float strength) {
    float atCenter = 0;
    for (const PunctualLight& source : model.lights) {
        const WorldLight light = toWorld(source, fit, strength);
        const float brightness = std::max({light.color.r, light.color.g, light.color.b});
        atCenter += brightness / std::max(glm::dot(light.position, light.position), 1.0f);
    }
    if (atCenter > 50) {
        logNotice(
            fmt::format("the model's lights are very bright. Try --lights {:.1g}.", strength * 4 / atCenter));
    }
}

void run(const Options& options, Findings& findings, Choices& choices) {
    for (const float strength :
         {choices.settings.sunStrength, choices.settings.skyStrength, choices.settings.lightStrength}) {
        if (strength < 0) {
            throw Error{"--sun, --sky and --lights each take a number that is 0 or more.", exitUsage};
        }
    }
    Model model = choices.file.empty() ? makeTerrace() : loadGltf(choices.file, PbrMaterials::read);
    for (const std::string& notice : model.notices) {
        logNotice(choices.file + ": " + notice + '.');
    }
    noticeGlare(model, fitIntoUnitBall(model), choices.settings.lightStrength);
    if (choices.camera.distance == 0) {
        choices.camera.distance = choices.file.empty() ? 1.3f : 2.62f;
    }
    Window window{options};
    Input input{window.handle(), options.switches};
    const Gpu gpu{options, findings, &window};
    FrameLoop loop{gpu,
                   window,
                   {.swapchain = {.vsync = !choices.time}, .use = blendTarget, .frameLimit = options.frames}};
    for (const Picture& picture : model.pictures) {
        requireTextureFits(gpu, picture, "a picture of " + choices.file);
    }
    // [begin run]
    Renderer renderer{gpu, loop.format(), loop.framesInFlight(), choices.samples};
    const ModelId scene = renderer.add(model);
    const glm::dmat4 sceneFit = fitIntoUnitBall(model);
    model = Model{}; // The GPU has its own copy.
    const ModelId king = renderer.add(makeChessPiece('k', {0.95f, 0.93f, 0.88f}));
    const ModelId rook = renderer.add(makeChessPiece('r', {0.95f, 0.64f, 0.54f}));

    ImGuiBackend ui{gpu, window, loop.format(), loop.framesInFlight()};
    Profiler profiler{gpu, loop.framesInFlight()};
    Graphs graphs;
    const RenderHooks hooks{.overlay = [&](const Frame& frame) { ui.recordDraws(frame); },
                            .profiler = choices.time ? &profiler : nullptr};

    std::vector<ModelInstance> instances;
    const auto draw = [&](const Frame& frame) {
        if (choices.time) {
            profiler.beginFrame(frame);
            graphs.add(profiler.reports());
        }
        choices.camera.follow(ui.beginFrame(frame, input.takeMotion()));
        if (choices.showInterface) {
            showControls(choices.settings, choices.time ? &graphs : nullptr);
        }
        instances.clear();
        instances.push_back({.model = scene, .transform = sceneFit});
        if (choices.moving) {
            instances.push_back({.model = king, .transform = onCircle(frame.seconds)});
            instances.push_back({.model = rook, .transform = onCircle(frame.seconds + glm::pi<double>())});
        }
        renderer.record(frame, describeView(choices.camera, frame.extent), instances, choices.settings,
                        hooks);
    };
    loop.run({.resize = [&](vk::Extent2D extent) { renderer.resize(extent); }, .draw = draw});
    // [end run]
    if (choices.time) {
        graphs.print();
    }
}

} // namespace

int main(int argc, char** argv) {
    Choices choices;
    RenderSettings& settings = choices.settings;
    const std::vector<Flag> flags{
        {"--model", &choices.file, "A glTF 2.0 file to show: .gltf or .glb"},
        {"--samples", &choices.samples, "The most samples to use (default 4)"},
        {"--bearing", &settings.bearing, "Degrees to rotate the sky and its sun by (default 110)"},
        {"--sun", &settings.sunStrength, "The strength of the sun (default 4)"},
        {"--sky", &settings.skyStrength, "The strength of the sky's light (default 1)"},
        {"--lights", &settings.lightStrength, "Multiplies the model's own lights (default 1)"},
        {"--exposure", &settings.stops, "In stops, each of which doubles the light (default 0)"},
        {"--time", &choices.time, "Turn vsync off, and show and print the time of each pass"},
    };
    const Program program{
        .summary = "Draws a terrace on a lake at sunset, or a model of yours.",
        .flags = withCameraFlags(choices.camera, flags),
        .switches = {{'I', "interface", &choices.showInterface, "Show the controls"},
                     {'M', "moving", &choices.moving, "Fly two more models around the scene"},
                     {'S', "shadows", &settings.shadows, "Cast shadows"},
                     {'N', "normal-maps", &settings.normalMaps, "Bend normals by the materials' maps"},
                     {'T', "tone-mapping", &settings.toneMapping,
                      "Compress bright light into the display's range, and do not clip it"}},
    };
    return program.run(argc, argv,
                       [&](const Options& options, Findings& findings) { run(options, findings, choices); });
}
