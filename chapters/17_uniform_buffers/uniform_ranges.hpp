#pragma once

#include "10_buffers/buffer.hpp"
#include "12_descriptors/set_allocator.hpp"

#include <span>

namespace steps {

// [begin class]
/// One uniform buffer, with a range for each block of each frame in flight, and one set that reaches them
/// all.
class UniformRanges {
public:
    UniformRanges(const Gpu& gpu, vk::DeviceSize blockSize, std::uint32_t blocksPerFrame,
                  std::size_t framesInFlight);

    /// The set's layout, with the block at binding 0 for vertex and fragment shaders.
    [[nodiscard]] vk::DescriptorSetLayout layout() const { return sets_.layout(); }

    /// Fills block number `index` of a frame's slot, and returns the offset to bind it with.
    [[nodiscard]] std::uint32_t write(std::size_t slot, std::uint32_t index,
                                      std::span<const std::byte> block) const;
    void bind(const vk::raii::CommandBuffer& commands, vk::PipelineLayout pipelineLayout,
              std::uint32_t setNumber, std::uint32_t offset) const;

private:
    /// The bytes from the start of one range to the start of the next.
    vk::DeviceSize stride_;
    std::uint32_t blocksPerFrame_;
    Buffer buffer_;
    SetAllocator sets_;
    vk::DescriptorSet set_;
};
// [end class]

} // namespace steps
