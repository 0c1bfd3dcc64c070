// What each command buffer does to buffers and images, as far as that can be told without reading shaders.
#pragma once

#include "memory/host_steps.hpp"
#include "recorded/command.hpp"
#include "resources/objects.hpp"

namespace steps::simulator {

/// Bytes of a buffer. For an image it counts subresources, layer by layer within each level.
struct Span {
    std::uint64_t begin = 0;
    std::uint64_t end = 0;
};

/// `storage` is by a shader, which may read or write. `toHost` is a barrier to the host, with no resource.
enum class Access { read, write, storage, discard, release, acquire, toHost };

struct Use {
    Access access = Access::read;
    std::uint64_t resource = 0;
    Span span;
    /// False where the span only bounds what is touched, as for a vertex buffer.
    bool exact = true;
    bool exclusive = true;
    bool isCopiedByHost = false;
    std::uint32_t releasedTo = 0;
    Binding binding;
    /// A buffer has only a size, in place of the width.
    VkDeviceSize width = 0;
    std::uint32_t height = 0;
    Command command;

    [[nodiscard]] bool isBuffer() const { return height == 0; }
    [[nodiscard]] bool overlaps(const Use& other) const {
        return resource == other.resource && span.begin < other.span.end && other.span.begin < span.end;
    }
    [[nodiscard]] std::string description() const;
    /// With its debug name, or empty.
    [[nodiscard]] std::string object() const;
};
using Uses = std::vector<Use>;

/// Without a size, it is not known how far the use goes. `owner` is any dispatchable handle of the device.
Uses bufferUse(const void* owner, Access access, VkBuffer buffer, VkDeviceSize offset,
               std::optional<VkDeviceSize> size = {});
Uses imageUse(const void* owner, Access access, VkImage image, const VkImageSubresourceRange& range);
Uses viewUse(const void* owner, Access access, VkImageView view);

class Hazards;

struct Recording {
    VkCommandPool pool{};
    Uses uses;
    /// Bound, and waiting for the next draw, dispatch or tracing of rays.
    std::array<Uses, 3> bound;
    HostSteps steps;
    /// Those of the render pass that has begun.
    std::vector<VkMemoryBarrier2> dependencies;
    /// Null unless the device has a feature that needs them.
    std::shared_ptr<Hazards> hazards;
};

bool followsUses();

Recording& recordingOf(VkCommandBuffer commands);
/// Each that has no command yet gets the one that is being recorded.
void noteUses(VkCommandBuffer commands, const Uses& uses);
void append(Uses& list, const Uses& more);
void noteStep(VkCommandBuffer commands, const HostStep& step);
/// The step, for the memory of each use that the CPU can map. Of an image, that is all of its memory.
void noteStep(VkCommandBuffer commands, HostStep step, const Uses& uses);

/// The scheduler calls this for each batch, just before it runs.
void checkBatch(const Device& device, std::uint32_t family, std::span<const VkCommandBuffer> commands);

const Dispatch& belowUses(const void* handle);
/// They belong to Stage::uses.
Hooks barrierUseHooks();
Hooks transferUseHooks();
Hooks shaderUseHooks();

} // namespace steps::simulator
