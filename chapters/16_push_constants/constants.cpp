#include "16_push_constants/constants.hpp"

#include "common/error.hpp"

#include <fmt/format.h>

#include <bit>

namespace steps {

// [begin range]
vk::PushConstantRange pushRange(vk::ShaderStageFlags stages, std::uint32_t offset, std::uint32_t size) {
    if (size == 0 || offset % 4 != 0 || size % 4 != 0) {
        throw Error{fmt::format("push constants go in whole 4-byte words, not {} bytes at {}. Pad them.",
                                size, offset)};
    }
    // This limit is checked on every GPU, so that the programmer meets the error before a user does.
    if (std::uint64_t{offset} + size > portablePushSize) {
        throw Error{fmt::format("{} bytes of push constants at {} fail on GPUs that have only {}. Move some "
                                "to a uniform buffer.",
                                size, offset, portablePushSize)};
    }
    return {.stageFlags = stages, .offset = offset, .size = size};
}
// [end range]

// [begin push]
void push(const vk::raii::CommandBuffer& commands, vk::PipelineLayout layout,
          const vk::PushConstantRange& range, std::span<const std::byte> bytes) {
    // The command buffer takes a copy, so the bytes need not outlive this call.
    commands.pushConstants<std::byte>(layout, range.stageFlags, range.offset, bytes);
}
// [end push]

// [begin specialization]
void Specialization::set(std::uint32_t id, std::uint32_t value) {
    // An id may be listed only once.
    std::erase_if(entries_, [id](const vk::SpecializationMapEntry& entry) { return entry.constantID == id; });
    const auto offset = static_cast<std::uint32_t>(words_.size() * sizeof(value));
    entries_.push_back({.constantID = id, .offset = offset, .size = sizeof(value)});
    words_.push_back(value);
}

void Specialization::set(std::uint32_t id, float value) {
    set(id, std::bit_cast<std::uint32_t>(value));
}

vk::SpecializationInfo Specialization::info() const {
    return {
        .mapEntryCount = static_cast<std::uint32_t>(entries_.size()),
        .pMapEntries = entries_.data(),
        .dataSize = words_.size() * sizeof(std::uint32_t),
        .pData = words_.data(),
    };
}
// [end specialization]

} // namespace steps
