#include "29_queues/minimap.hpp"

#include "08_synchronization/transition.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "29_queues/landscape.hpp"

namespace steps {
namespace {

constexpr ImageRequest mapRequest{
    .format = vk::Format::eR8G8B8A8Srgb,
    .extent = {.width = 240, .height = 240},
    .usage = vk::ImageUsageFlagBits::eColorAttachment | vk::ImageUsageFlagBits::eSampled,
};

/// An orthographic camera that just sees all tiles. At a pitch of exactly 90, its up direction would be
/// undefined.
const OrbitCamera overhead{
    .pitch = 89.99f, .distance = tilesAcross / 2.0f, .fieldOfView = 90, .perspective = false};

} // namespace

Minimap::Minimap(const Gpu& gpu, const Island& island, QueueId place, std::size_t framesInFlight)
    // Each frame in flight shows one map, while one more is drawn.
    : submitter_{gpu, place, framesInFlight + 1}, view_{gpu, island, mapRequest.format, submitter_.slots()},
      sampler_{gpu.device, describeSampler(vk::Filter::eLinear, vk::SamplerAddressMode::eClampToEdge)},
      sets_{gpu, textureBindings} {
    view_.resize(mapRequest.extent);
    while (targets_.size() < submitter_.slots()) {
        targets_.push_back({.picture = createAttachment(gpu, mapRequest), .set = sets_.allocate()});
        writeTexture(gpu, targets_.back().set, 0, *targets_.back().picture.view, *sampler_);
    }
}

// [begin submit]
MinimapImage Minimap::submit(const std::optional<PendingUpload>& upload) {
    MinimapImage map;
    const auto record = [&](const vk::raii::CommandBuffer& commands, std::size_t slot) {
        if (upload) {
            upload->recordAcquire(commands);
            ++arrived_;
        }
        recordMap(commands, slot);
        map = {.set = targets_[slot].set, .arrived = arrived_};
    };
    const auto wait = upload ? std::optional{upload->wait()} : std::nullopt;
    map.drawn = submitter_.submit(std::cref(record), wait);
    return map;
}
// [end submit]

void Minimap::recordMap(const vk::raii::CommandBuffer& commands, std::size_t slot) {
    const Attachment& picture = targets_[slot].picture;
    const vk::Image image = *picture.image.handle;
    // The clear must not start before the layout has changed. The frame that showed the old map is over.
    recordBarrier(commands, transition(image, layerRange(0), {}, colorTarget));
    view_.begin({.commands = commands,
                 .image = image,
                 .view = *picture.view,
                 .extent = mapRequest.extent,
                 .slot = slot},
                overhead, arrived_);
    commands.endRendering();
    // The layout must not change until the map is drawn. The reader is in the same family, so no ownership
    // transfer is needed.
    recordBarrier(commands, transition(image, layerRange(0), colorTarget, sampled));
}

} // namespace steps
