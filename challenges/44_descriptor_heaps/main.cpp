#include "14_graphics_pipeline/rendering.hpp"
#include "19_textures/texture.hpp"
#include "44_descriptor_heaps/heap_tower.hpp"
#include "challenge/replace.hpp"
#include "common/program.hpp"

using namespace steps;

namespace {

void run(const Options& options, Findings& findings) {
    constexpr std::uint32_t blocks = 96;
    Window window{options};
    Input input{window.handle(), options.switches};
    const Gpu gpu{options, findings, &window, {.required = {descriptorHeaps, imageIndexing}}};
    const vk::SurfaceFormatKHR target = chooseFormat(querySurface(gpu).formats);
    const FrameLoopSettings settings{
        .swapchain = {.format = target}, .use = colorTarget, .frameLimit = options.frames};
    const Texture gold = createTexture(gpu, {.width = 1, .height = 1, .bytes = {255, 200, 60, 255}},
                                       vk::Format::eR8G8B8A8Srgb);
    // The heaps have to outlive the loop's command buffers, which bind their reserved ranges.
    HeapTower tower{gpu, target.format, settings.framesInFlight, blocks,
                    vk::BufferUsageFlagBits::eTransferDst};
    FrameLoop loop{gpu, window, settings};
    OrbitCamera camera{.target = {0, 1.8f, 0}, .yaw = -28, .pitch = 26, .distance = 14.5f};

    const auto draw = [&](const Frame& frame) {
        const auto picture = static_cast<std::uint32_t>(loop.framesPresented() % pictureCount);
        const bool gilding = loop.framesPresented() / pictureCount % 2 == 0;
        recordImageChange(gpu, frame.commands, tower.resources(), picture,
                          gilding ? gold.image : tower.picture(picture));
        camera.follow(input.takeMotion());
        tower.begin(frame, camera);
        tower.drawBlocks(frame, HeapStrategy::bindless, blocks);
        frame.commands.endRendering();
    };
    loop.run({.resize = [&](vk::Extent2D extent) { tower.resize(extent); }, .draw = draw});
}

} // namespace

int main(int argc, char** argv) {
    return Program{.summary = "Turns the tower to gold, one descriptor in each frame."}.run(argc, argv, run);
}
