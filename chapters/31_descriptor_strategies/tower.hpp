#pragma once

#include "17_uniform_buffers/solids.hpp"
#include "18_depth_stencil/depth.hpp"
#include "19_textures/texture.hpp"
#include "31_descriptor_strategies/blocks.hpp"
#include "31_descriptor_strategies/compatibility.hpp"

namespace steps {

// [begin sets]
// The blocks' sets, from the one that changes least. Only the last differs between the strategies.
constexpr std::uint32_t viewSet = 0;
constexpr std::uint32_t samplerSet = 1;
constexpr std::uint32_t pictureSet = 2;
// [end sets]

/// A set that holds one picture, or an array of them.
constexpr vk::DescriptorSetLayoutBinding pictureBinding(std::uint32_t count) {
    vk::DescriptorSetLayoutBinding binding = fragmentBinding(0, vk::DescriptorType::eSampledImage);
    binding.descriptorCount = count;
    return binding;
}

inline constexpr std::array onePicture{pictureBinding(1)};

/// The calls that a strategy made in one frame, to draw the blocks with their pictures.
struct CallCounts {
    std::uint32_t allocations = 0;
    std::uint32_t updates = 0;
    std::uint32_t binds = 0;
    /// Pushes of descriptors, or of push constants.
    std::uint32_t pushes = 0;
    std::uint32_t draws = 0;
};

struct BlockPipeline {
    LayoutDescription description;
    vk::raii::PipelineLayout layout;
    vk::raii::Pipeline handle;

    void bindPictures(const Frame& frame, vk::DescriptorSet set) const;
};

/// Blocks on a floor, with everything needed to draw them except the descriptors of their pictures.
class Tower {
public:
    Tower(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight, std::uint32_t blockCount);

    [[nodiscard]] std::uint32_t blockCount() const { return blockCount_; }
    [[nodiscard]] std::span<const vk::ImageView> pictures() const { return pictures_; }
    /// `pictures` is the layout of pictureSet.
    [[nodiscard]] BlockPipeline createPipeline(std::span<const std::uint32_t> fragmentShader,
                                               vk::DescriptorSetLayout pictures,
                                               std::vector<vk::PushConstantRange> constants = {}) const;

    /// Call it while the GPU is idle.
    void resize(vk::Extent2D extent);
    /// Begins rendering to the frame's colorTarget, and draws the floor.
    void begin(const Frame& frame, const OrbitCamera& camera);
    /// Binds a pipeline for the blocks, after the floor has been drawn. The caller then only has to bind
    /// pictureSet.
    void switchTo(const Frame& frame, const BlockPipeline& pipeline) const;
    void drawBlocks(const Frame& frame, std::uint32_t first, std::uint32_t count) const;

private:
    const Gpu& gpu_;
    vk::Format targetFormat_;
    vk::Format depthFormat_;
    std::optional<Attachment> depth_;
    Mesh cube_;
    UniformRanges views_;
    std::uint32_t viewOffset_ = 0;

    UniformRanges floorObjects_;
    LayoutDescription floorDescription_;
    vk::raii::PipelineLayout floorLayout_;
    vk::raii::Pipeline floorPipeline_{nullptr};

    std::uint32_t blockCount_;
    Buffer blocks_;
    std::vector<Texture> textures_;
    std::vector<vk::ImageView> pictures_;
    vk::raii::Sampler sampler_;
    SetAllocator samplerSets_;
    vk::DescriptorSet samplerSet_;
};

} // namespace steps
