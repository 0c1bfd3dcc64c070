#include "challenge/caster_culler.hpp"

#include "07_commands/commands.hpp"
#include "13_compute_pipeline/compute_pipeline.hpp"
#include "16_push_constants/constants.hpp"
#include "27_storage_buffers/storage.hpp"
#include "shaders/cull_casters.comp.h"

namespace steps {
namespace {

constexpr std::uint32_t casterGroupSize = 64;

struct CasterConstants {
    glm::mat4 worldToClip;
    glm::vec3 shadow;
    std::uint32_t sphereCount = 0;
    std::uint32_t capacity = 0;
};

} // namespace

CasterCuller::CasterCuller(const Gpu& gpu, std::span<const glm::vec4> spheres)
    : gpu_{gpu}, sphereCount_{static_cast<std::uint32_t>(spheres.size())},
      spheres_{uploadBuffer(gpu, std::as_bytes(spheres), vk::BufferUsageFlagBits::eStorageBuffer, computing)},
      kernel_{gpu, shaders::cullCastersComp, std::vector(2, vk::DescriptorType::eStorageBuffer),
              sizeof(CasterConstants)},
      set_{kernel_.allocateSet()} {
    writeStorageBuffer(gpu, set_, 0, spheres_);
}

CasterList CasterCuller::cull(const glm::mat4& worldToClip, glm::vec3 shadow, std::uint32_t capacity) const {
    using enum vk::BufferUsageFlagBits;
    const std::vector<std::uint32_t> empty(std::size_t{capacity} + 1);
    const Buffer list =
        uploadBuffer(gpu_, std::as_bytes(std::span{empty}), eStorageBuffer | eTransferSrc, computing);
    writeStorageBuffer(gpu_, set_, 1, list);
    const CasterConstants constants{
        .worldToClip = worldToClip, .shadow = shadow, .sphereCount = sphereCount_, .capacity = capacity};
    runOnce(gpu_, [&](const vk::raii::CommandBuffer& commands) {
        kernel_.dispatch(commands, set_, {groupCount(sphereCount_, casterGroupSize), 1}, bytesOf(constants));
    });
    const std::vector<std::uint32_t> words = downloadWords(gpu_, list, computing);
    return {.count = words.front(), .casters = {words.begin() + 1, words.end()}};
}

} // namespace steps
