#pragma once

#include "10_buffers/buffer.hpp"
#include "11_images/blit.hpp"
#include "12_descriptors/set_allocator.hpp"

#include <span>
#include <vector>

namespace steps {

enum class Material : std::uint8_t { air = 0, wall = 128, grain = 255 };

/// One pixel of the image. Its color is in amounts of light, from 0 to 255.
struct Cell {
    std::uint8_t red = 0;
    std::uint8_t green = 0;
    std::uint8_t blue = 0;
    Material material = Material::air;
};

/// An image of cells, in which a compute shader lets the grains fall.
class Sand {
public:
    /// `cells` go row by row from the top left. Afterward the image is ready as a blitSource.
    Sand(const Gpu& gpu, vk::Extent2D extent, std::span<const Cell> cells);

    [[nodiscard]] const Image& image() const { return image_; }

    /// Before it and after it, the image is used as a blitSource.
    void recordSteps(const vk::raii::CommandBuffer& commands, std::uint32_t count);

private:
    Image image_;
    vk::raii::ImageView view_;
    SetAllocator allocator_;
    vk::raii::PipelineLayout pipelineLayout_;
    vk::raii::Pipeline pipeline_;
    std::vector<Buffer> shifts_;
    /// The shader's set 0, twice. Each has the image, and its own index as the `shift`.
    std::vector<vk::DescriptorSet> sets_;
    /// How many steps have been recorded.
    std::uint64_t steps_ = 0;
};

} // namespace steps
