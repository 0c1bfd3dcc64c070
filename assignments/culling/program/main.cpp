// Everything around the student's function: moves the planks, draws the list, and counts what was on it.
#include "list_counter.hpp"
#include "list_renderer.hpp"

#include "14_graphics_pipeline/rendering.hpp"
#include "common/files.hpp"
#include "common/program.hpp"
#include "shared/scene_choice.hpp"

#include <fmt/format.h>

#include <algorithm>

using namespace steps;

namespace {

struct Choices {
    SceneChoice scene;
    std::uint32_t step = 0;
    bool map = false;
    std::string listFile;
};

/// Sees the whole building from above.
constexpr OrbitCamera mapCamera{.pitch = 89, .distance = 150, .fieldOfView = 19.5f, .nearPlane = 100};

void showBuilding(const Gpu& gpu, FrameLoop& loop, Input& input, const Choices& choices) {
    const Building building = makeBuilding(choices.scene.name, choices.scene.seed);
    ListRenderer renderer{gpu, loop, building};
    ListCounter counter{gpu, renderer.drawList(), loop.framesInFlight(), !choices.listFile.empty()};
    OrbitCamera head;

    const auto drawFrame = [&](const Frame& frame, const RecordCulling& recordCulling) {
        const double seconds =
            choices.step == 0 ? frame.seconds : static_cast<double>(loop.framesPresented() * choices.step);
        head.follow(input.takeMotion());
        TourStop stop = stopAt(building, seconds);
        stop.yaw += head.yaw;
        stop.pitch = std::clamp(stop.pitch + head.pitch, -89.0f, 89.0f);
        const std::array cameras{cameraAt(stop), mapCamera};
        const std::size_t panes = choices.map ? 2 : 1;
        const ViewBlock view = describeView(cameras[0], paneExtent(frame.extent, panes));

        renderer.prepare(frame, seconds);
        recordCulling(frame.commands, frame.slot,
                      {.worldToClip = view.worldToClip, .eye = view.eye, .room = roomAt(view.eye)});
        renderer.draw(frame, std::span{cameras}.first(panes));
        counter.record(frame);
    };
    const auto runFrames = [&](const RecordCulling& recordCulling) {
        loop.run({.resize = [&](vk::Extent2D extent) { renderer.resize(extent); },
                  .draw = [&](const Frame& frame) { drawFrame(frame, recordCulling); }});
        counter.finish();
    };
    cullPlanks(gpu, {.roomCount = roomsInBuilding,
                     .doorways = building.doorways,
                     .plankCount = static_cast<std::uint32_t>(building.planks.size()),
                     .planks = renderer.planks(),
                     .drawList = renderer.drawList(),
                     .framesInFlight = loop.framesInFlight(),
                     .runFrames = runFrames});

    if (!choices.listFile.empty()) {
        saveFile(choices.listFile, counter.text());
    }
    fmt::print("An average frame drew {} of the {} planks.\n",
               counter.planksDrawn() / std::max<std::uint64_t>(counter.frames(), 1), building.planks.size());
}

} // namespace

int main(int argc, char** argv) {
    Choices choices;
    std::vector<Flag> flags = choices.scene.flags({"walk", "tree", "loops", "doorways"});
    flags.push_back({"--step", &choices.step, "Let this many whole seconds pass from one frame to the next"});
    flags.push_back({"--lists", &choices.listFile, "A text file for the draw list of every frame"});
    const Program program{.summary = "Draws the planks that are on the draw list. Drag to look around.",
                          .flags = flags,
                          .switches = {{'M', "map", &choices.map, "Show the same list from above too"}}};
    return program.run(argc, argv, [&](const Options& options, Findings& findings) {
        if (!choices.listFile.empty()) {
            requireWritable(choices.listFile);
        }
        Window window{options};
        Input input{window.handle(), options.switches};
        const Gpu gpu{options, findings, &window};
        FrameLoop loop{gpu, window, {.use = colorTarget, .frameLimit = options.frames}};
        showBuilding(gpu, loop, input, choices);
    });
}
