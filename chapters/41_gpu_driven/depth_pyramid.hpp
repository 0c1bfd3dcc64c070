#pragma once

#include "11_images/image.hpp"
#include "38_compute_patterns/kernel.hpp"

#include <optional>

namespace steps {

/// The size of the pyramid's level 0: half of the depth buffer's, with each side rounded up to a power of
/// two.
vk::Extent2D pyramidExtent(vk::Extent2D depthExtent);

/// Writes a sampled image's descriptor for a view of a pyramid, whose layout is eGeneral.
void writePyramidView(const Gpu& gpu, vk::DescriptorSet set, std::uint32_t binding, vk::ImageView view);

/// A mip chain of a reversed depth buffer. Texel (x, y) of level L covers the square of 2^(L+1) pixels that
/// starts at pixel (x, y) * 2^(L+1), and holds the farthest depth there, which is the smallest.
class DepthPyramid {
public:
    /// The invocations along each side of a workgroup, as in depth_reduce.comp.
    static constexpr std::uint32_t groupSide = 8;

    explicit DepthPyramid(const Gpu& gpu);

    /// Makes a pyramid for a new depth buffer. Call it before the first frame, and while the GPU is idle.
    void watch(vk::ImageView depth, vk::Extent2D depthExtent);

    /// Fills every level. The depth buffer has to be in the layout eShaderReadOnlyOptimal, and ready for
    /// compute shaders to sample. It first waits for compute shaders that use the old contents, and later
    /// compute shaders can sample the new contents with no further barrier.
    void record(const vk::raii::CommandBuffer& commands) const;

    /// The image stays in the layout eGeneral. These three are valid from one watch() to the next.
    [[nodiscard]] const Image& image() const { return image_.value(); }
    [[nodiscard]] vk::ImageView view() const { return *wholeView_; }
    [[nodiscard]] vk::Extent2D depthExtent() const { return depthExtent_; }

private:
    const Gpu& gpu_;
    vk::Extent2D depthExtent_;
    std::optional<Image> image_;
    vk::raii::ImageView wholeView_{nullptr};
    std::vector<vk::raii::ImageView> levelViews_;
    /// depth_reduce.comp, which has an invocation for each texel that it writes.
    Kernel reduce_;
    /// Set L samples level L - 1, or the depth buffer, and stores to level L. There may be more sets than
    /// levels.
    std::vector<vk::DescriptorSet> sets_;
};

} // namespace steps
