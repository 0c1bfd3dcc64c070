#include "pictures.hpp"
#include "watch.hpp"

#include "07_commands/clear.hpp"
#include "20_mipmaps/transition.hpp"
#include "28_events/timeline.hpp"
#include "common/program.hpp"
#include "shared/scene_choice.hpp"
#include "streaming/stream.hpp"

#include <set>

using namespace steps;
using namespace std::chrono_literals;

namespace {

constexpr ImageUse wallTarget{.stages = vk::PipelineStageFlagBits2::eClear | blitTarget.stages,
                              .access = blitTarget.access,
                              .layout = blitTarget.layout};

/// It has a type of its own, to tell it from another exception with the same words.
struct Damaged : Error {
    Damaged() : Error{"picture 2 is damaged."} {}
};

/// The slow source of the pictures.
struct Shelf {
    const Wall& wall;
    bool broken = false;
    std::thread::id mainThread = std::this_thread::get_id();
    /// How many may be had by now.
    std::atomic<std::size_t> ready = 0;
    std::atomic<bool> closed = false;
    /// How many loads have begun, and how many have returned or thrown.
    std::atomic<std::size_t> begun = 0;
    std::atomic<std::size_t> ended = 0;

    [[nodiscard]] Picture load(std::size_t index) {
        const bool isMain = std::this_thread::get_id() == mainThread;
        if (isMain) {
            noteForTests("main loads");
        }
        if (const std::size_t earlier = begun++; !closed && (index != earlier || index != ended)) {
            noteForTests("out of order");
        }
        const std::shared_ptr<void> counter{nullptr, [&](void*) { ++ended; }};
        while (!isMain && index >= ready) {
            if (closed) {
                // So that a stream which does not wait for its thread is gone before it.
                std::this_thread::sleep_for(50ms);
                throw Error{"the program is ending."};
            }
            std::this_thread::sleep_for(1ms);
        }
        if (broken && index == 2) {
            throw Damaged{};
        }
        return wall.pictures.at(index);
    }

    /// Gives the thread a moment to send `count` pictures in all. It may have good reasons to send fewer.
    void rush(std::size_t count, std::unique_lock<QueueLock>& lock) {
        ready = std::max<std::size_t>(ready, count);
        lock.unlock();
        for (const Stopwatch stopwatch; begun <= count && stopwatch.milliseconds() < 200;) {
            std::this_thread::sleep_for(1ms);
        }
        lock.lock();
    }
};

void collectInto(std::set<std::size_t>& arrived, const Collect& collect, const Frame& frame) try {
    const Collecting collecting;
    for (const std::size_t index : collect(frame)) {
        if (!arrived.insert(index).second) {
            noteForTests("named twice");
        }
    }
} catch (const Damaged&) {
    noteForTests("same exception");
    throw;
}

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
    const Gpu gpu{options, findings, &window, {.required = {timelineSemaphores}}};
    const Watch watch{gpu};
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
    Shelf shelf{.wall = wall, .broken = scene.name == "broken"};
    QueueLock queues{gpu};
    const Order order{.images = images,
                      .load = std::bind_front(&Shelf::load, &shelf),
                      .stagingLimit = vk::DeviceSize{8} * wall.cell * wall.cell,
                      .queues = queues};

    // However this ends, the shelf is closed and the lock let go before the stream is dropped.
    const std::shared_ptr<void> afterDrop{nullptr, [&](void*) {
                                              if (shelf.ended != shelf.begun) {
                                                  noteForTests("thread left running");
                                              }
                                          }};
    Collect collect;
    std::unique_lock lock{queues};
    const std::shared_ptr<void> closer{nullptr, [&](void*) { shelf.closed = true; }};
    collect = startStream(gpu, order);
    if (scene.name == "quick") {
        shelf.ready = images.size();
        shelf.rush(images.size() / 2, lock);
    }

    std::set<std::size_t> arrived;
    loop.run({.draw = [&](const Frame& frame) {
        const std::size_t due =
            options.frames ? std::min<std::size_t>(loop.framesPresented() + 1, images.size()) : 0;
        shelf.ready = std::max<std::size_t>(
            shelf.ready, options.frames ? due : static_cast<std::size_t>(3 * frame.seconds));
        const Stopwatch stopwatch;
        do {
            lock.unlock();
            std::this_thread::sleep_for(1ms);
            lock.lock();
            collectInto(arrived, collect, frame);
            if (arrived.size() < due && stopwatch.milliseconds() > 10'000) {
                throw Error{"a picture has not arrived after 10 seconds. Send each before you load the next, "
                            "and let collect name it."};
            }
        } while (arrived.size() < due);
        // An answer may count neither on a further call, nor on there being none.
        if (due % 2 == 1) {
            collectInto(arrived, collect, frame);
        }
        drawWall(frame, wall, images, arrived);
    }});
    // The frame loop has waited for all copies so far. This one is still under way when the stream is
    // dropped.
    if (options.frames && shelf.ready < images.size()) {
        shelf.rush(shelf.ready + 1, lock);
    }
}

} // namespace

int main(int argc, char** argv) {
    SceneChoice scene;
    const Program program{.summary = "Fills a wall with pictures, as they are loaded.",
                          .flags = scene.flags({"large", "small", "quick", "broken"})};
    return program.run(argc, argv,
                       [&](const Options& options, Findings& findings) { run(options, findings, scene); });
}
