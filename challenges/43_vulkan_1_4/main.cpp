#include "07_commands/clear.hpp"
#include "08_synchronization/transition.hpp"
#include "19_textures/boat.h"
#include "22_blending/blending.hpp"
#include "43_vulkan_1_4/poster.hpp"
#include "43_vulkan_1_4/techniques.hpp"
#include "challenge/canvas.hpp"
#include "common/program.hpp"

using namespace steps;

namespace {

/// The GPU clears a canvas, and the CPU pastes four boats on it and reads it back.
Picture paintFleet(const Gpu& gpu) {
    Picture sheet{.width = boatSide, .height = boatSide};
    sheet.bytes.resize(4 * sheet.width * sheet.height);
    paintBoat(sheet.bytes.data());

    using enum vk::ImageUsageFlagBits;
    const Image canvas = createImage(
        gpu, {.extent = {.width = 48, .height = 32}, .usage = eSampled | eTransferDst | eHostTransfer});
    constexpr ImageUse cleared{.stages = vk::PipelineStageFlagBits2::eClear,
                               .access = vk::AccessFlagBits2::eTransferWrite,
                               .layout = vk::ImageLayout::eGeneral};
    runOnce(gpu, [&](const vk::raii::CommandBuffer& commands) {
        recordBarrier(commands, transition(*canvas.handle, layerRange(0), /*last=*/{}, cleared));
        commands.clearColorImage(*canvas.handle, cleared.layout, toClearColor({0, 0, 1}), layerRange(0));
        recordHandOver(commands, canvas, cleared);
    });

    constexpr vk::Rect2D boat{.offset = {.x = 1, .y = 1}, .extent = {.width = 14, .height = 14}};
    for (const vk::Offset2D corner : {vk::Offset2D{-5, 2}, {12, 15}, {24, -4}, {39, 21}}) {
        pasteSprite(gpu, canvas, sheet, boat, corner);
    }
    return readRectangle(gpu, canvas, {.extent = canvas.extent});
}

void run(const Options& options, Findings& findings) {
    Window window{options};
    const Gpu gpu{options, findings, &window, {.required = {hostImageCopy}}};
    FrameLoop loop{gpu, window, {.use = blendTarget, .frameLimit = options.frames}};
    const Poster poster{gpu, loop.format(), paintFleet(gpu)};
    loop.run({.draw = [&](const Frame& frame) { poster.record(frame, {.distance = 2.2f}, {}); }});
}

} // namespace

int main(int argc, char** argv) {
    return Program{.summary = "Pastes sprites into an image, with host copies."}.run(argc, argv, run);
}
