#include "07_commands/commands.hpp"
#include "11_images/transfer.hpp"
#include "challenge/sand.hpp"
#include "drawing.hpp"
#include "early_failures.hpp"
#include "frame_checks.hpp"
#include "with_gpu.hpp"

#include <cstring>
#include <random>

namespace steps::test {
namespace {

constexpr const char* chapter = "13_compute_pipeline";

struct Grid {
    int width = 0;
    int height = 0;
    std::vector<Cell> cells;

    [[nodiscard]] vk::Extent2D extent() const {
        return {static_cast<std::uint32_t>(width), static_cast<std::uint32_t>(height)};
    }
    [[nodiscard]] Material at(int x, int y) const {
        return x < 0 || y < 0 || x >= width || y >= height ? Material::wall : cells[y * width + x].material;
    }

    void step(int shift) {
        for (const bool slides : {false, true}) {
            for (int y = shift; y < height; y += 2) {
                for (int x = 0; x < width; ++x) {
                    const int toOtherColumn = (x + shift) % 2 == 0 ? 1 : -1;
                    const int to = slides ? x + toOtherColumn : x;
                    if (at(x, y) == Material::grain && at(to, y + 1) == Material::air) {
                        std::swap(cells[y * width + x], cells[(y + 1) * width + to]);
                    }
                }
            }
        }
    }

    /// A block in two lines, as in "o." over "#.".
    [[nodiscard]] std::string block(int left, int top) const {
        const auto sign = [&](int x, int y) {
            return at(x, y) == Material::air ? '.' : at(x, y) == Material::wall ? '#' : 'o';
        };
        return {sign(left, top),     sign(left + 1, top),    ' ', '/', ' ',
                sign(left, top + 1), sign(left + 1, top + 1)};
    }
};

/// Each cell's color tells where it started.
Grid randomGrid(int width, int height) {
    std::mt19937 random{13};
    Grid grid{.width = width, .height = height, .cells = std::vector<Cell>(width * height)};
    const std::array materials{Material::air, Material::air, Material::grain, Material::grain,
                               Material::wall};
    for (int index = 0; index < width * height; ++index) {
        grid.cells[index] = {.red = static_cast<std::uint8_t>(index % width),
                             .green = static_cast<std::uint8_t>(index / width),
                             .material = materials.at(random() % materials.size())};
    }
    return grid;
}

/// Calls recordSteps with each of `counts`, and compares the cells after each call.
void requireSteps(const Gpu& gpu, Grid expected, const std::vector<std::uint32_t>& counts) {
    Sand sand{gpu, expected.extent(), expected.cells};
    int steps = 0;
    for (const std::uint32_t count : counts) {
        INFO("In an image of " << shown(expected.extent()) << ", after " << steps
                               << " step(s) and a call for " << count << " more:");
        const Grid before = expected;
        for (std::uint32_t done = 0; done < count; ++done) {
            expected.step(steps++ % 2);
        }
        runOnce(gpu, [&](const vk::raii::CommandBuffer& commands) { sand.recordSteps(commands, count); });
        const std::vector<std::byte> bytes = downloadLayer(gpu, sand.image(), 0, blitSource);
        Grid actual = expected;
        std::memcpy(static_cast<void*>(actual.cells.data()), bytes.data(), bytes.size());

        const auto isSame = [](const Cell& a, const Cell& b) {
            return a.red == b.red && a.green == b.green && a.blue == b.blue && a.material == b.material;
        };
        const auto wrong = std::ranges::mismatch(actual.cells, expected.cells, isSame).in1;
        if (wrong == actual.cells.end()) {
            continue;
        }
        const auto index = static_cast<int>(wrong - actual.cells.begin());
        const int shift = (steps + 1) % 2;
        const int left = (index % actual.width + shift) / 2 * 2 - shift;
        const int top = (index / actual.width + shift) / 2 * 2 - shift;
        const std::string name = "the block at (" + shown(left) + ", " + shown(top) + ")";
        require(compared(actual.block(left, top) == expected.block(left, top),
                         name +
                             ", as upper row / lower row, where o is a grain, # a wall and . air.\n  Before "
                             "the call it was " +
                             before.block(left, top),
                         expected.block(left, top), actual.block(left, top)));
        require(false, "In " + name +
                           ", each cell holds the right thing, but one has the wrong color. A grain that "
                           "moves changes places with the air.");
    }
}

TEST_CASE("each step waits for the use before it, and the image keeps its cells", "[Sand::recordSteps]") {
    const auto note = readLesson(chapter, "The barriers around it");
    withGpuAlone([](const Gpu& gpu) {
        const Grid grid = randomGrid(16, 32);
        Sand sand{gpu, grid.extent(), grid.cells};
        failEmptyImageBarriers(gpu);
        const Commands commands = createCommands(gpu);
        recordOnce(commands.buffer,
                   [&](const vk::raii::CommandBuffer& buffer) { sand.recordSteps(buffer, 3); });

        const Trace trace = traceSoFar();
        const Trace calls = trace.after(trace.last("vkBeginCommandBuffer"));
        const Trace dispatches = calls.all("vkCmdDispatch*");
        require(isEqual("the number of dispatches for 3 steps", dispatches.size(), 3));
        const Value image = trace.first("vkCreateImage")["image"];
        const Use step{VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT,
                       VK_ACCESS_2_SHADER_STORAGE_READ_BIT | VK_ACCESS_2_SHADER_STORAGE_WRITE_BIT};
        const std::string source = layoutName(blitSource.layout);
        const std::string general = "VK_IMAGE_LAYOUT_GENERAL";
        require(
            changesLayout(calls.before(dispatches[0]),
                          {.when = "before the first step", .image = image, .from = source, .to = general}));
        expectBarrier(calls.before(dispatches[0]), {.what = "between the last blit and the first step",
                                                    .resource = image,
                                                    .first = useOf(blitSource),
                                                    .second = step});
        for (const std::size_t index : {1u, 2u}) {
            const Trace between = calls.between(dispatches[index - 1], dispatches[index]);
            require(changesLayout(
                between, {.when = "between two steps", .image = image, .from = general, .to = general}));
            expectBarrier(between,
                          {.what = "between two steps", .resource = image, .first = step, .second = step});
        }
        require(
            changesLayout(calls.after(dispatches[2]),
                          {.when = "after the last step", .image = image, .from = general, .to = source}));
        expectBarrier(calls.after(dispatches[2]), {.what = "between the last step and the next blit",
                                                   .resource = image,
                                                   .first = step,
                                                   .second = useOf(blitSource)});

        INFO("In an odd step, an image of 16x32 cells has 9x17 blocks, and a workgroup covers 8x8 blocks.");
        expect(isAtLeast("the groupCountX of that step", dispatches[1]["groupCountX"].integer(), 2));
        expect(isAtLeast("the groupCountY of that step", dispatches[1]["groupCountY"].integer(), 3));
        prefer(dispatches[0]["groupCountX"].integer() * dispatches[0]["groupCountY"].integer() <= 6,
               "More workgroups run than there are blocks for. An invocation covers two cells each way.");
    });
}

TEST_CASE("grains fall and slide within their blocks, in even and odd steps", "[main][Sand::recordSteps]") {
    const auto note = readLesson(chapter, "Storage images");
    withGpuAlone([](const Gpu& gpu) {
        requireSteps(gpu, randomGrid(64, 48), {1, 1, 0, 3, 2});
        requireSteps(gpu, randomGrid(17, 33), {1, 1, 9});
        requireSteps(gpu, randomGrid(1, 6), {1, 4});
    });
}

TEST_CASE("the program lets its sand run, and a frame creates nothing", "[main][Sand::recordSteps]") {
    const auto note = readLesson(chapter, "Dispatching");
    expect(frameIsSteady(draw("13_compute_pipeline_challenge")));
}

} // namespace
} // namespace steps::test
