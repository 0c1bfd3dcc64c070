#include "22_blending/blending.hpp"
#include "35_profiling/graphs.hpp"
#include "35_profiling/imgui_backend.hpp"
#include "37_renderer/renderer.hpp"
#include "37_renderer/terrace.hpp"
#include "common/log.hpp"
#include "common/program.hpp"

using namespace steps;

namespace {

struct Choices {
    /// A distance of 0 leaves it to the scene.
    OrbitCamera camera{.yaw = 12, .pitch = 9, .distance = 0, .nearPlane = 0.01f, .farPlane = 100};
    Look look;
    std::string file;
    std::uint32_t samples = 4;
    bool showInterface = true;
    bool time = false;
};

void showControls(Look& look, const Graphs* graphs) {
    ImGui::SetNextWindowPos({8, 8}, ImGuiCond_Once);
    if (ImGui::Begin("Light", nullptr, ImGuiWindowFlags_AlwaysAutoResize)) {
        ImGui::PushItemWidth(110);
        ImGui::SliderFloat("bearing", &look.bearing, -180, 180, "%.0f");
        ImGui::SliderFloat("sun", &look.sunStrength, 0, 10, "%.1f");
        ImGui::SliderFloat("sky", &look.skyStrength, 0, 3, "%.1f");
        ImGui::SliderFloat("exposure", &look.stops, -3, 3, "%+.1f");
        ImGui::PopItemWidth();
        ImGui::Checkbox("shadows", &look.shadows);
        ImGui::Checkbox("normal maps", &look.normalMaps);
        ImGui::Checkbox("tone mapping", &look.toneMapping);
        if (graphs != nullptr) {
            graphs->show();
        }
    }
    ImGui::End();
}

// [begin run]
void run(const Options& options, Findings& findings, Choices& choices) {
    Model model = choices.file.empty() ? makeTerrace() : loadGltf(choices.file, Finishes::read);
    for (const std::string& notice : model.notices) {
        logNotice(choices.file + ": " + notice + '.');
    }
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
    Renderer renderer{gpu, loop.format(), loop.framesInFlight(), choices.samples, std::exchange(model, {})};
    ImGuiBackend ui{gpu, window, loop.format(), loop.framesInFlight()};
    Profiler profiler{gpu, loop.framesInFlight()};
    Graphs graphs;

    const auto draw = [&](const Frame& frame) {
        profiler.beginFrame(frame);
        graphs.add(profiler.reports());
        choices.camera.follow(ui.beginFrame(frame, input.takeMotion()));
        if (choices.showInterface) {
            showControls(choices.look, choices.time ? &graphs : nullptr);
        }
        renderer.record(frame, choices.camera, choices.look, profiler);
        ui.record(frame);
    };
    loop.run({.resize = [&](vk::Extent2D extent) { renderer.resize(extent); }, .draw = draw});
    if (choices.time) {
        graphs.print();
    }
}
// [end run]

} // namespace

int main(int argc, char** argv) {
    Choices choices;
    Look& look = choices.look;
    const std::vector<Flag> flags{
        {"--model", &choices.file, "A glTF 2.0 file to show: .gltf or .glb"},
        {"--samples", &choices.samples, "The most samples to use (default 4)"},
        {"--bearing", &look.bearing, "Degrees to turn the sky and its sun by (default 110)"},
        {"--exposure", &look.stops, "How often to double the light (default 0)"},
        {"--time", &choices.time, "Turn vsync off, and show and print the time of each pass"},
    };
    const Program program{
        .summary = "Draws a terrace on a lake at sunset, or a model of yours.",
        .flags = withCameraFlags(choices.camera, flags),
        .switches = {{'I', "interface", &choices.showInterface, "Show the controls"},
                     {'S', "shadows", &look.shadows, "Cast shadows"},
                     {'N', "normal-maps", &look.normalMaps, "Bend normals by the materials' maps"},
                     {'T', "tone-mapping", &look.toneMapping,
                      "Ease bright light into range, and do not cut it off"}},
    };
    return program.run(argc, argv,
                       [&](const Options& options, Findings& findings) { run(options, findings, choices); });
}
