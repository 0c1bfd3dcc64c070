#pragma once

#include "29_queues/island_view.hpp"

namespace steps {

// [begin map]
/// One picture of the island from above. It may not be drawn yet.
struct Map {
    /// It holds the picture as a texture.
    vk::DescriptorSet set;
    /// How many textures had arrived. Whoever has waited for `drawn` may read those too.
    std::uint64_t arrived = 0;
    Milestone drawn;
};
// [end map]

/// Draws maps on a queue of the graphics family.
class Minimap {
public:
    Minimap(const Gpu& gpu, const Island& island, QueuePlace place, std::size_t framesInFlight);

    /// Takes the delivery, if there is one, and submits a map. Call it once in a frame at most, and show the
    /// map no later than in the next.
    [[nodiscard]] Map submit(const std::optional<Delivery>& delivery);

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
