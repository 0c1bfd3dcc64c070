#pragma once

#include "29_queues/island_view.hpp"

namespace steps {

// [begin map]
/// One picture of the island from above. The GPU may not have finished drawing it yet.
struct MinimapImage {
    /// A descriptor set that holds the picture as a texture.
    vk::DescriptorSet set;
    /// How many tile textures had arrived when it was drawn. Work that waits for `drawn` may read those too.
    std::uint64_t arrived = 0;
    TimelinePoint drawn;
};
// [end map]

/// Draws maps on a queue of the graphics family.
class Minimap {
public:
    Minimap(const Gpu& gpu, const Island& island, QueueId place, std::size_t framesInFlight);

    /// Acquires the uploaded texture, if there is one, and submits the drawing of a map. Call it at most once
    /// in a frame, and show the map no later than in the next frame.
    [[nodiscard]] MinimapImage submit(const std::optional<PendingUpload>& upload);

private:
    struct Target {
        Attachment picture;
        vk::DescriptorSet set;
    };
    void recordMap(const vk::raii::CommandBuffer& commands, std::size_t slot);

    Submitter submitter_;
    IslandView view_;
    vk::raii::Sampler sampler_;
    SetAllocator sets_;
    /// One for each slot.
    std::vector<Target> targets_;
    std::uint64_t arrived_ = 0;
};

} // namespace steps
