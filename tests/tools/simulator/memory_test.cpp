#include "observed.hpp"
#include "resources.hpp"

#include <algorithm>

namespace steps::test {
namespace {

/// In words. An atom of `mobile` has 256 bytes.
constexpr std::size_t atom = 64;

TEST_CASE("only flushed writes arrive, and the GPU's use of the others is reported") {
    const std::size_t flushed = atom * GENERATE(1U, 2U);
    const auto use = [&](Rig& rig) {
        const Mapped from = mappedBuffer(rig, 2 * atom, mappable);
        const Mapped to = mappedBuffer(rig, 2 * atom, coherent);
        std::ranges::fill(from.words, 7);
        flushWords(rig, from, 0, flushed);
        rig.run([&](VkCommandBuffer commands) {
            copyWords(commands, from, to, 0, 2 * atom);
            hostBarrier(commands);
        });
        CHECK(static_cast<std::size_t>(std::ranges::count(to.words, 7)) == flushed);
    };
    const Run run = onProfile("mobile", use);
    CHECK((flushed == atom ? run.findings.mention("no flush") : run.clean()));
}

TEST_CASE("a flush leaves alone what only the GPU wrote, and carries a value that the CPU wrote again") {
    const auto use = [](Rig& rig) {
        const Mapped mapped = mappedBuffer(rig, 2 * atom, mappable);
        std::ranges::fill(mapped.words, 0);
        flushWords(rig, mapped, 0, 2 * atom);
        rig.run([&](VkCommandBuffer commands) {
            fillWords(commands, mapped, 0, 2 * atom, 7);
            hostBarrier(commands);
        });
        std::ranges::fill(mapped.words.first(atom), 0);
        flushWords(rig, mapped, 0, 2 * atom);
        invalidateAll(rig, mapped);
        CHECK(mapped.words[0] == 0);
        CHECK(mapped.words[atom] == 7);
    };
    CHECK(onProfile("mobile", use).clean());
}

TEST_CASE("only a transient image may use lazily allocated memory") {
    const auto use = [](Rig& rig) {
        constexpr VkImageUsageFlags drawn = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
        constexpr VkMemoryPropertyFlags lazy = VK_MEMORY_PROPERTY_LAZILY_ALLOCATED_BIT;
        VkImage transient =
            unboundImage(rig, VK_FORMAT_R8G8B8A8_UNORM, drawn | VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT);
        must(vkBindImageMemory(rig.device, transient, allocateWith(rig, requirementsOf(rig, transient), lazy),
                               0));
        CHECK_THROWS(
            allocateWith(rig, requirementsOf(rig, unboundImage(rig, VK_FORMAT_R8G8B8A8_UNORM, drawn)), lazy));
    };
    CHECK(onProfile("mobile", use).clean());
}

TEST_CASE("a card's masks differ by resource, its first type cannot be mapped, and its small heap runs out") {
    const auto use = [](Rig& rig) {
        const VkMemoryRequirements buffer = requirementsOf(rig, unboundBuffer(rig, 10));
        const VkMemoryRequirements depth = requirementsOf(
            rig, unboundImage(rig, VK_FORMAT_D32_SFLOAT, VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT));
        CHECK(buffer.alignment == 256);
        CHECK((buffer.memoryTypeBits & 1) == 0);
        CHECK((depth.memoryTypeBits & 1) == 1);
        void* bytes = nullptr;
        CHECK(vkMapMemory(rig.device, rig.memory(depth), 0, VK_WHOLE_SIZE, 0, &bytes) ==
              VK_ERROR_MEMORY_MAP_FAILED);

        const VkMemoryAllocateInfo most{.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
                                        .allocationSize = 130 << 20,
                                        .memoryTypeIndex = 6};
        VkDeviceMemory first{};
        VkDeviceMemory second{};
        CHECK(vkAllocateMemory(rig.device, &most, nullptr, &first) == VK_SUCCESS);
        CHECK(vkAllocateMemory(rig.device, &most, nullptr, &second) == VK_ERROR_OUT_OF_DEVICE_MEMORY);
        vkFreeMemory(rig.device, first, nullptr);
        REQUIRE(vkAllocateMemory(rig.device, &most, nullptr, &second) == VK_SUCCESS);
        vkFreeMemory(rig.device, second, nullptr);
    };
    onProfile("discrete", use, withoutValidation());
}

TEST_CASE("a buffer and an optimal image in one page are reported, unless they are aliased") {
    const VkDeviceSize offset = GENERATE(0, 256, 4096 - 256, 4096);
    const auto use = [&](Rig& rig) {
        VkBuffer buffer = unboundBuffer(rig, 256);
        VkImage image = unboundImage(rig, VK_FORMAT_R8G8B8A8_UNORM, VK_IMAGE_USAGE_SAMPLED_BIT);
        VkDeviceMemory memory = rig.memory({.size = 1 << 17,
                                            .memoryTypeBits = requirementsOf(rig, buffer).memoryTypeBits &
                                                              requirementsOf(rig, image).memoryTypeBits});
        must(vkBindBufferMemory(rig.device, buffer, memory, 0));
        must(vkBindImageMemory(rig.device, image, memory, offset));
    };
    const Run run = onProfile("discrete", use);
    CHECK((offset % 4096 == 0 ? run.clean() : run.findings.mention("bufferImageGranularity")));
}

} // namespace
} // namespace steps::test
