#pragma once

#include "31_descriptor_strategies/tower.hpp"
#include "44_descriptor_heaps/heap.hpp"
#include "44_descriptor_heaps/mappings.hpp"

namespace steps {

/// How a block gets its picture. Each strategy runs one of chapter 31's three fragment shaders.
enum class HeapStrategy { index, array, bindless };

/// In the order of the enum.
inline constexpr std::array heapStrategyNames{"index", "array", "bindless"};

/// Heaps need no flags for descriptor indexing, but chapter 31's shaders still need these features.
inline const FeatureSet imageIndexing{
    .name = "indexing of arrays of sampled images",
    .features =
        {
            &vk::PhysicalDeviceFeatures::shaderSampledImageArrayDynamicIndexing,
            &vk::PhysicalDeviceVulkan12Features::runtimeDescriptorArray,
            &vk::PhysicalDeviceVulkan12Features::shaderSampledImageArrayNonUniformIndexing,
        },
};

// [begin push-data]
/// What the push data holds. Every pipeline of the tower agrees on this.
struct TowerPushData {
    /// The push constant of tower_array.frag, which has to come first.
    std::uint32_t element = 0;
    /// The index of a picture, or of a page of pictures.
    std::uint32_t picture = 0;
    /// The index of this frame's view.
    std::uint32_t view = 0;
    ObjectBlock floor;
};
static_assert(sizeof(TowerPushData) <= 256, "A GPU may have only 256 bytes of push data.");
// [end push-data]

/// Chapter 31's scene with chapter 31's shaders, drawn from two descriptor heaps.
class HeapTower {
public:
    /// It needs descriptorHeaps and imageIndexing. `heapUsage` is more usage for the resource heap's buffer.
    HeapTower(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight, std::uint32_t blockCount,
              vk::BufferUsageFlags heapUsage = {});

    /// Element N of its images is picture N.
    [[nodiscard]] const DescriptorHeap& resources() const { return resources_; }
    [[nodiscard]] const Image& picture(std::uint32_t number) const { return textures_.at(number).image; }

    /// Call it while the GPU is idle.
    void resize(vk::Extent2D extent);
    /// Binds the heaps, begins rendering to the frame's colorTarget, and draws the floor.
    void begin(const Frame& frame, const OrbitCamera& camera) const;
    /// Draws the first `count` blocks.
    CallCounts drawBlocks(const Frame& frame, HeapStrategy strategy, std::uint32_t count) const;

private:
    void fillHeaps(std::uint32_t viewCount);
    void createPipelines(vk::Format targetFormat);

    const Gpu& gpu_;
    vk::Format depthFormat_;
    std::optional<Attachment> depth_;
    Mesh cube_;
    Buffer blocks_;
    std::vector<Texture> textures_;
    /// A view for each frame in flight.
    vk::DeviceSize viewStride_;
    Buffer views_;

    DescriptorHeap resources_;
    DescriptorHeap samplers_;
    vk::raii::Pipeline floorPipeline_{nullptr};
    /// One for each strategy.
    std::vector<vk::raii::Pipeline> blockPipelines_;
};

} // namespace steps
