// Small pipelines on a Rig, which destroys them.
#pragma once

#include "rig.hpp"

#include <span>

namespace steps::test {

template <typename Handle, typename Info, typename Create, typename Destroy>
Handle make(Rig& rig, const Info& info, Create create, Destroy destroy) {
    Handle handle{};
    must(create(rig.device, &info, nullptr, &handle));
    rig.atEnd([&rig, handle, destroy] { destroy(rig.device, handle, nullptr); });
    return handle;
}

/// A set with one storage buffer, and a layout with only that set.
struct StorageSet {
    StorageSet(Rig& rig, VkBuffer buffer);

    VkPipelineLayout layout{};
    VkDescriptorSet set{};
};

/// A dispatch of it writes 1 to the first word of its target.
struct Writer : StorageSet {
    Writer(Rig& rig, VkBuffer target);
    void bind(VkCommandBuffer commands) const;

    VkPipeline pipeline{};
};

constexpr VkFormat stencilFormat = VK_FORMAT_D32_SFLOAT_S8_UINT;
constexpr VkViewport wholeViewport{0, 0, 4, 4, 0, 1};
constexpr VkRect2D wholeArea{{0, 0}, {4, 4}};

/// It has only the shader corner.vert, whose triangle shows its back. With `stencil`, it writes the stencil's
/// reference, and otherwise it has no attachment.
VkPipeline cornerPipeline(Rig& rig, VkPipelineLayout layout, std::span<const VkDynamicState> dynamic,
                          bool stencil = false);
/// `stencil` is in the general layout.
void beginRendering(VkCommandBuffer commands, VkImageView stencil = {});

} // namespace steps::test
