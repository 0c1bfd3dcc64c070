// Two ways to give a shader a few numbers, with no buffer and no descriptor.
#pragma once

#include "common/vulkan.hpp"

#include <span>
#include <vector>

namespace steps {

/// Every GPU has room for this many bytes of push constants, and many have no more.
constexpr std::uint32_t portablePushSize = 128;

/// The bytes of a struct, to hand to Vulkan. They live as long as the struct does.
template <typename Struct>
std::span<const std::byte> bytesOf(const Struct& value) {
    return std::as_bytes(std::span{&value, 1});
}

/// Throws an Error for a range that some GPU would refuse, even where this one would not.
vk::PushConstantRange pushRange(vk::ShaderStageFlags stages, std::uint32_t offset, std::uint32_t size);

/// Fills one of the layout's ranges, for the draws that follow.
void push(const vk::raii::CommandBuffer& commands, vk::PipelineLayout layout,
          const vk::PushConstantRange& range, std::span<const std::byte> bytes);

// [begin class]
/// Values for a shader's `layout(constant_id = N) const` declarations.
class Specialization {
public:
    /// Sets a uint constant. Pass a bool as a vk::Bool32, since a shader's bool takes four bytes too.
    void set(std::uint32_t id, std::uint32_t value);
    void set(std::uint32_t id, float value);

    /// The result points into this object, and is valid until the next set().
    [[nodiscard]] vk::SpecializationInfo info() const;

private:
    std::vector<vk::SpecializationMapEntry> entries_;
    std::vector<std::uint32_t> words_;
};
// [end class]

} // namespace steps
