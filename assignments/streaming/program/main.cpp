#include "pictures.hpp"
#include "watch.hpp"

#include "07_commands/clear.hpp"
#include "20_mipmaps/transition.hpp"
#include "28_events/timeline.hpp"
#include "common/program.hpp"
#include "shared/mark.hpp"
#include "shared/scene_choice.hpp"
#include "streaming/stream.hpp"

#include <set>

using namespace steps;
using namespace std::chrono_literals;

namespace {

constexpr ImageUse wallTarget{.stages = vk::PipelineStageFlagBits2::eClear | blitTarget.stages,
                              .access = blitTarget.access,
                              .layout = blitTarget.layout};

/// The slow source of the pictures.
struct Shelf {
    const Gpu& gpu;
    const Wall& wall;
    bool broken = false;
    std::thread::id mainThread = std::this_thread::get_id();
    /// How many may be had by now.
    std::atomic<std::size_t> ready = 0;
    std::atomic<bool> closed = false;

    [[nodiscard]] Picture load(std::size_t index) const {
        if (std::this_thread::get_id() == mainThread) {
            markTrace(gpu, "main loads");
        }
        while (std::this_thread::get_id() != mainThread && index >= ready) {
            if (closed) {
                throw Error{"the program is ending."};
            }
            std::this_thread::sleep_for(1ms);
        }
        if (broken && index == 2) {
            throw Error{"picture 2 is damaged."};
        }
        return wall.pictures.at(index);
    }
};

void drawWall(const Frame& frame, const Wall& wall, std::span<const Image> images,
              const std::set<std::size_t>& arrived) {
    recordClear(frame.commands, frame.image, night);
    recordBarrier(frame.commands, transition(frame.image, wholeColorImage, wallTarget, wallTarget));
    for (const std::size_t index : arrived) {
        if (index >= images.size()) {
            throw Error{"collect has named an image that does not exist."};
        }
        const auto left = static_cast<std::int32_t>(index % Wall::columns * wall.cell);
        const auto top = static_cast<std::int32_t>(index / Wall::columns * wall.cell);
        if (left + wall.cell <= frame.extent.width && top + wall.cell <= frame.extent.height) {
            recordBlit(frame.commands, {.source = images[index],
                                        .target = frame.image,
                                        .area = {{left, top}, images[index].extent}});
        }
    }
}

void run(const Options& options, Findings& findings, const SceneChoice& scene) {
    Window window{options};
    const Gpu gpu{options, findings, &window, {.amend = [](Gpu&, const DeviceRequest& request) {
                      enableTimelines(request);
                  }}};
    WaitWatch::install(gpu);
    FrameLoop loop{gpu,
                   window,
                   {.swapchain = {.usage = vk::ImageUsageFlagBits::eTransferDst},
                    .use = wallTarget,
                    .frameLimit = options.frames}};
    const Wall wall = makeWall(scene.name, scene.seed);
    std::vector<Image> images;
    images.reserve(wall.pictures.size());
    for (const Picture& picture : wall.pictures) {
        const auto usage = vk::ImageUsageFlagBits::eTransferDst | vk::ImageUsageFlagBits::eTransferSrc;
        images.push_back(createImage(gpu, {.extent = {picture.width, picture.height}, .usage = usage}));
    }
    Shelf shelf{.gpu = gpu, .wall = wall, .broken = scene.name == "broken"};
    QueueLock queues{gpu};
    const Order order{.images = images,
                      .load = std::bind_front(&Shelf::load, &shelf),
                      .stagingLimit = vk::DeviceSize{8} * wall.cell * wall.cell,
                      .queues = queues};

    // However this ends, the shelf is closed and the lock let go before the stream is dropped.
    Collect collect;
    std::unique_lock lock{queues};
    const std::shared_ptr<void> closer{nullptr, [&](void*) { shelf.closed = true; }};
    collect = startStream(gpu, order);

    std::set<std::size_t> arrived;
    loop.run({.draw = [&](const Frame& frame) {
        const std::size_t due =
            options.frames ? std::min<std::size_t>(loop.framesPresented() + 1, images.size()) : 0;
        shelf.ready = options.frames ? due : static_cast<std::size_t>(3 * frame.seconds);
        const Stopwatch stopwatch;
        do {
            lock.unlock();
            std::this_thread::sleep_for(1ms);
            lock.lock();
            const WaitWatch watch{gpu};
            const std::vector<std::size_t> more = collect(frame);
            arrived.insert(more.begin(), more.end());
            if (arrived.size() < due && stopwatch.milliseconds() > 10'000) {
                throw Error{
                    "a picture has not arrived after 10 seconds. Send each before you load the next."};
            }
        } while (arrived.size() < due);
        drawWall(frame, wall, images, arrived);
    }});
}

} // namespace

int main(int argc, char** argv) {
    SceneChoice scene;
    const Program program{.summary = "Fills a wall with pictures, as they are loaded.",
                          .flags = scene.flags({"large", "small", "broken"})};
    return program.run(argc, argv,
                       [&](const Options& options, Findings& findings) { run(options, findings, scene); });
}
