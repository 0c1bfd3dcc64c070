#include "18_depth_stencil/cubes.hpp"
#include "22_blending/blending.hpp"
#include "35_profiling/capture.hpp"
#include "35_profiling/graphs.hpp"
#include "35_profiling/imgui_backend.hpp"
#include "35_profiling/overlay.hpp"
#include "35_profiling/shader_printf.hpp"
#include "common/log.hpp"
#include "common/program.hpp"

using namespace steps;

namespace {

struct Choices {
    OrbitCamera camera{.target = {-0.9f, -0.2f, 0.4f}, .yaw = 25, .pitch = 24, .distance = 7.5f};
    std::uint32_t layers = 8;
    bool mist = true;
    bool showInterface = true;
    bool print = false;
    std::string capture;
};

// [begin panel]
void showPanel(const Graphs& graphs, std::uint32_t& layers) {
    ImGui::SetNextWindowPos({8, 8}, ImGuiCond_Once);
    if (ImGui::Begin("Passes", nullptr, ImGuiWindowFlags_AlwaysAutoResize)) {
        constexpr std::uint32_t least = 1;
        constexpr std::uint32_t most = 200;
        ImGui::SetNextItemWidth(120);
        ImGui::SliderScalar("layers", ImGuiDataType_U32, &layers, &least, &most);
        graphs.show();
    }
    ImGui::End();
}
// [end panel]

void run(const Options& options, Findings& findings, Choices& choices) {
    Window window{options};
    Input input{window.handle(), options.switches};
    const Gpu gpu{
        options, findings, &window, {.optional = {pipelineStatistics}, .shaderPrintf = choices.print}};
    if (!gpu.has(pipelineStatistics)) {
        logNotice("this GPU lacks pipelineStatisticsQuery, so nothing is counted.");
    }
    const auto listener = choices.print ? listenToShaders(gpu) : vk::raii::DebugUtilsMessengerEXT{nullptr};
    FrameLoop loop{gpu, window, {.use = blendTarget, .frameLimit = options.frames}};

    Cubes cubes{gpu, loop.format(), loop.framesInFlight()};
    const Mist mist{gpu, loop.format(), choices.print};
    ImGuiBackend ui{gpu, window, loop.format(), loop.framesInFlight()};
    Profiler profiler{gpu, loop.framesInFlight()};
    Graphs graphs;

    // [begin draw]
    const auto draw = [&](const Frame& frame) {
        if (!choices.capture.empty() && loop.framesPresented() == 2) {
            captureNextFrame(choices.capture);
        }
        profiler.beginFrame(frame);
        graphs.add(profiler.reports());
        choices.camera.follow(ui.beginFrame(frame, input.takeMotion()));
        if (choices.showInterface) {
            showPanel(graphs, choices.layers);
        }
        profiler.measure(frame, "cubes", [&] { cubes.record(frame, choices.camera, {}); });
        if (choices.mist) {
            profiler.measure(frame, "mist", [&] { mist.record(frame, choices.layers); });
        }
        profiler.measure(frame, "interface", [&] { ui.record(frame); });
    };
    // [end draw]
    loop.run({.resize = [&](vk::Extent2D extent) { cubes.resize(extent); }, .draw = draw});
    graphs.print();
}

} // namespace

int main(int argc, char** argv) {
    Choices choices;
    const Program program{
        .summary = "Draws cubes in mist, with a graph of the time that each pass takes.",
        .flags = {{"--layers", &choices.layers, "How much work the mist is (default 8)"},
                  {"--print", &choices.print, "Have the mist's shader print a value"},
                  {"--capture", &choices.capture, "Under RenderDoc, save the fourth frame with this prefix"}},
        .switches = {{'M', "mist", &choices.mist, "Draw the mist"},
                     {'I', "interface", &choices.showInterface, "Show the graphs"}},
    };
    return program.run(argc, argv,
                       [&](const Options& options, Findings& findings) { run(options, findings, choices); });
}
