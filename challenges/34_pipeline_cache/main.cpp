#include "09_frame_loop/frame_loop.hpp"
#include "12_descriptors/descriptors.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "16_push_constants/constants.hpp"
#include "34_pipeline_cache/cache_file.hpp"
#include "challenge/variants.hpp"
#include "common/glm.hpp"
#include "common/program.hpp"

using namespace steps;

namespace {

struct FlowerConstants {
    glm::vec2 center;
    float radius = 1;
    float seconds = 0;
    std::uint32_t petals = 0;
};

void run(const Options& options, Findings& findings, std::uint32_t delay) {
    Window window{options};
    const Gpu gpu{options, findings, &window};
    FrameLoop loop{gpu, window, {.use = colorTarget, .frameLimit = options.frames}};
    const vk::PushConstantRange range =
        pushRange(vk::ShaderStageFlagBits::eFragment, 0, sizeof(FlowerConstants));
    const vk::raii::PipelineLayout layout = createPipelineLayout(gpu, {}, std::array{range});
    const vk::raii::PipelineCache cache = createCache(gpu, {});
    Variants variants{gpu, loop.format(), *layout, cache, std::chrono::milliseconds{delay}};

    const auto draw = [&](const Frame& frame) {
        if (options.frames) {
            // So that all flowers have their colors after a few frames, however slow the threads are.
            variants.finishJobs();
        }
        beginRendering(frame.commands, frame.view, frame.extent, {0.02f, 0.02f, 0.02f});
        setViewportAndScissor(frame.commands, frame.extent);
        const glm::uvec2 tile{frame.extent.width / 3, frame.extent.height / 2};
        for (std::uint32_t number = 0; number < 6; ++number) {
            const glm::ivec2 corner{tile * glm::uvec2{number % 3, number / 3}};
            const glm::vec2 half = glm::vec2{tile} / 2.0f;
            const FlowerConstants flower{.center = glm::vec2{corner} + half,
                                         .radius = std::min(half.x, half.y),
                                         .seconds = static_cast<float>(frame.seconds),
                                         .petals = 3 + number};
            frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, variants.find(flower.petals));
            frame.commands.setScissor(0, vk::Rect2D{{corner.x, corner.y}, {tile.x, tile.y}});
            push(frame.commands, *layout, range, bytesOf(flower));
            frame.commands.draw(3, 1, 0, 0);
        }
        frame.commands.endRendering();
    };
    loop.run({.draw = draw});
}

} // namespace

int main(int argc, char** argv) {
    std::uint32_t delay = 0;
    const Program program{
        .summary = "Draws six flowers, in gray until their own pipelines are compiled.",
        .flags = {{"--delay", &delay, "Milliseconds to add to each variant, as a slow compiler would"}},
    };
    return program.run(argc, argv,
                       [&](const Options& options, Findings& findings) { run(options, findings, delay); });
}
