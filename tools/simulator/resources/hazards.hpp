// Synchronization validation, as of 1.4.341, does not follow mesh draws or the descriptors of shader objects.
// This finds the common mistake there: a read after a write, within one command buffer, with no barrier that
// fits both. Where it cannot tell, it takes a barrier for enough.
#pragma once

#include "resources/uses.hpp"
#include "state/pipelines.hpp"

namespace steps::simulator {

/// A barrier has to name one flag of each.
struct Scope {
    VkPipelineStageFlags2 stages = 0;
    VkAccessFlags2 access = 0;
};

/// Of one command buffer, while it is recorded.
class Hazards {
public:
    explicit Hazards(bool checksLocalReads) : checksLocalReads_{checksLocalReads} {}

    BoundShaders shaders;
    /// By the bind point, the set and the binding.
    std::map<VkPipelineBindPoint, std::map<std::uint32_t, std::map<std::uint32_t, Uses>>> sets;

    void write(const Uses& uses, Scope scope);
    void read(const Uses& uses, Scope scope);
    /// Without a range, it is for all memory.
    void barrier(Scope source, Scope target, const Uses* range);
    /// For commands that are not followed, and that may hold any barrier.
    void forgetWrites() { writes_.clear(); }

    /// Validation follows the attachments of a render pass.
    void beginRenderPass(std::span<const VkMemoryBarrier2> dependencies);
    void beginRendering(VkCommandBuffer commands, const VkRenderingInfo& info);
    /// A color attachment that is not in the list has its own number.
    void setLocations(std::span<const std::uint32_t> locations);
    void endRendering();
    /// Both come before a draw or a dispatch, the first where it is indirect.
    void readArguments(VkPipelineBindPoint point, const Uses& arguments) const;
    void run(VkPipelineBindPoint point);

private:
    /// Whether validation has seen an access. It compares two that it has seen.
    enum class Origin { seen, unseen };
    /// A draw's writes to its attachments matter only to local reads.
    enum class Writer { command, shader, draw };

    struct Write {
        Use use;
        Scope scope;
        Origin origin = Origin::seen;
        Writer writer = Writer::command;
        bool isAvailable = false;
        Scope visibleTo;
    };
    struct Target {
        Uses image;
        Scope scope;
        /// The output of the fragment shader that goes there. Depth has none.
        std::optional<std::uint32_t> location;
        bool isStored = false;
        /// False for multisampled colors or depth, where the profile cannot read those.
        bool isReadable = true;
        bool awaitsFirstDraw = false;
    };

    void add(const Uses& uses, Scope scope, Origin origin, Writer writer = Writer::command);
    void check(const Uses& uses, Scope scope, Origin origin, bool alsoWrites = false) const;
    void drawLocally(const ShaderInputs& fragment, const Uses& inputs, Origin origin);

    bool checksLocalReads_;
    std::vector<Write> writes_;
    /// Of the rendering that has begun, the color attachments first.
    std::vector<Target> targets_;
    std::size_t colorCount_ = 0;
};

void prepareHazards(const Device& device, const VkDeviceCreateInfo& info);
/// Both are null unless the device has one of those features.
std::shared_ptr<Hazards> newHazards(VkCommandBuffer commands);
Hazards* hazardsOf(VkCommandBuffer commands);

/// They belong to Stage::uses.
Hooks hazardHooks();

} // namespace steps::simulator
