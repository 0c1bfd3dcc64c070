#include "07_commands/commands.hpp"
#include "08_synchronization/transition.hpp"
#include "43_vulkan_1_4/techniques.hpp"
#include "challenge/canvas.hpp"
#include "drawing.hpp"
#include "support/barriers.hpp"
#include "with_gpu.hpp"

#include "11_images/transfer.hpp"

#include <cstring>

namespace steps::test {
namespace {

constexpr const char* lesson = "43_vulkan_1_4";
constexpr const char* heading = "Parts of an image, and reading back";

/// No two pixels are alike, within one picture or between two with different marks.
Picture numbered(std::uint8_t width, std::uint8_t height, std::uint8_t mark) {
    Picture picture{.width = width, .height = height};
    for (std::uint8_t y = 0; y < height; ++y) {
        for (std::uint8_t x = 0; x < width; ++x) {
            picture.bytes.insert(picture.bytes.end(), {x, y, mark, 255});
        }
    }
    return picture;
}

constexpr ImageUse onHost{.stages = vk::PipelineStageFlagBits2::eHost,
                          .access = vk::AccessFlagBits2::eHostRead | vk::AccessFlagBits2::eHostWrite,
                          .layout = vk::ImageLayout::eGeneral};

/// Gives `body` a canvas of 12x9 that the GPU has filled with numbered pixels, marked 1.
void withCanvas(const std::function<void(const Gpu&, const Image&)>& body) {
    const auto fill = [&](const Gpu& gpu) {
        if (!gpu.has(hostImageCopy)) {
            skipTest("this GPU lacks hostImageCopy");
        }
        using enum vk::ImageUsageFlagBits;
        const Image canvas = createImage(
            gpu, {.extent = {12, 9}, .usage = eSampled | eTransferSrc | eTransferDst | eHostTransfer});
        const Picture start = numbered(12, 9, 1);
        uploadLayer(gpu, canvas, 0, std::as_bytes(std::span{start.bytes}), onHost);
        body(gpu, canvas);
    };
    withGpuAlone(fill, {.optional = {hostImageCopy}}, {{"VKSTEPS_PROFILE", "lagging"}});
}

void expectOnlyHostCopies(const std::string& function, const std::function<void()>& call) {
    const Trace before = traceSoFar();
    call();
    const Trace calls = traceSoFar().after(before[before.size() - 1]);
    expect(isEqual("the buffers that " + function + " created", calls.count("vkCreateBuffer"), 0));
    expect(isEqual("the submissions of " + function, calls.count("vkQueueSubmit*"), 0));
    prefer(calls.count("vkCopy*") <= 1, function + " copies several times, and one copy is enough.");
}

TEST_CASE("the GPU's writes are handed over to the CPU", "[.newer][recordHandOver]") {
    const auto note = readLesson(lesson, heading);
    using Stage = vk::PipelineStageFlagBits2;
    using Access = vk::AccessFlagBits2;
    withCanvas([](const Gpu& gpu, const Image& canvas) {
        for (const ImageUse last :
             {ImageUse{Stage::eClear, Access::eTransferWrite, onHost.layout},
              ImageUse{Stage::eComputeShader, Access::eShaderStorageWrite, onHost.layout}}) {
            runOnce(gpu,
                    [&](const vk::raii::CommandBuffer& commands) { recordHandOver(commands, canvas, last); });
            const Trace trace = traceSoFar();
            const Trace recorded = trace.after(trace.last("vkBeginCommandBuffer"));
            expectBarrier(recorded, {.what = "between the GPU's write in the stage " + shown(last.stages) +
                                             " and the CPU's copies",
                                     .resource = trace.first("vkCreateImage")["image"],
                                     .first = useOf(last),
                                     .second = useOf(onHost)});
            expect(std::ranges::none_of(barriersIn(recorded), &Barrier::changesLayout),
                   "recordHandOver changes the canvas's layout. It has to stay GENERAL.");
        }
    });
}

TEST_CASE("a sprite is pasted as far as it lands on the canvas", "[.newer][pasteSprite]") {
    const auto note = readLesson(lesson, heading);
    const Picture sheet = numbered(20, 15, 2);
    const std::vector<std::pair<vk::Rect2D, vk::Offset2D>> pastes{
        {{{3, 2}, {5, 4}}, {4, 1}},   {{{6, 7}, {5, 4}}, {-2, -1}}, {{{15, 11}, {5, 4}}, {9, 7}},
        {{{1, 1}, {5, 4}}, {12, 3}},  {{{1, 1}, {5, 4}}, {2, -4}},  {{{1, 1}, {0, 4}}, {2, 2}},
        {{{1, 1}, {5, 4}}, {-9, 20}}, {{{19, 14}, {1, 1}}, {0, 8}}, {{{0, 0}, {20, 15}}, {-3, -2}}};
    withCanvas([&](const Gpu& gpu, const Image& canvas) {
        Picture expected = numbered(12, 9, 1);
        for (const auto& paste : pastes) {
            const vk::Rect2D sprite = paste.first;
            const vk::Offset2D corner = paste.second;
            INFO("A sprite of " << shown(sprite.extent) << " from " << sprite.offset.x << ", "
                                << sprite.offset.y << " goes to " << corner.x << ", " << corner.y
                                << " on a canvas of 12x9.");
            expectOnlyHostCopies("pasteSprite", [&] { pasteSprite(gpu, canvas, sheet, sprite, corner); });
            for (std::uint32_t index = 0; index < 12 * 9; ++index) {
                // Left of the corner or above it, these wrap around to large numbers.
                const std::uint32_t x = index % 12 - corner.x;
                const std::uint32_t y = index / 12 - corner.y;
                if (x < sprite.extent.width && y < sprite.extent.height) {
                    const std::size_t from = (sprite.offset.y + y) * sheet.width + sprite.offset.x + x;
                    std::memcpy(&expected.bytes[4 * index], &sheet.bytes[4 * from], 4);
                }
            }
            Picture found = expected;
            std::memcpy(found.bytes.data(), downloadLayer(gpu, canvas, 0, onHost).data(), found.bytes.size());
            require(matchesPicture(found, expected, "43_pasted", {.channel = 0}));
            constexpr ImageUse downloaded{.stages = vk::PipelineStageFlagBits2::eCopy,
                                          .layout = vk::ImageLayout::eTransferSrcOptimal};
            runOnce(gpu, [&](const vk::raii::CommandBuffer& commands) {
                recordBarrier(commands, transition(*canvas.handle, layerRange(0), downloaded, onHost));
            });
        }
    });
}

TEST_CASE("a rectangle is read back", "[.newer][readRectangle]") {
    const auto note = readLesson(lesson, heading);
    withCanvas([](const Gpu& gpu, const Image& canvas) {
        for (const vk::Rect2D rectangle : {vk::Rect2D{{0, 0}, {12, 9}}, vk::Rect2D{{7, 2}, {5, 3}}}) {
            Picture found;
            expectOnlyHostCopies("readRectangle", [&] { found = readRectangle(gpu, canvas, rectangle); });
            require(isEqual("the picture's size", vk::Extent2D{found.width, found.height}, rectangle.extent));
            require(isEqual("the picture's bytes", found.bytes.size(), 4 * found.width * found.height));
            const Oracle oracle = [&](std::uint32_t x, std::uint32_t y) {
                return Pixel{static_cast<int>(x) + rectangle.offset.x,
                             static_cast<int>(y) + rectangle.offset.y, 1};
            };
            expect(matchesOracle(found, oracle, "43_read", {.channel = 0}));
        }
    });
}

TEST_CASE("the program shows boats on blue", "[.newer][recordHandOver][pasteSprite][readRectangle]") {
    const auto note = readLesson(lesson, heading);
    const Run run = draw("43_vulkan_1_4_challenge");
    expect(isEqual("the pixel between the boats", pixelAt(run.picture(), 110, 80), Pixel{0, 0, 255}));
    expect(pixelAt(run.picture(), 85, 100) != Pixel{0, 0, 255}, "The whole boat is missing.");
}

} // namespace
} // namespace steps::test
