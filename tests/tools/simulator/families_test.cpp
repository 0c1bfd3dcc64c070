#include "observed.hpp"
#include "resources.hpp"

#include <chrono>

namespace steps::test {
namespace {

TEST_CASE("a card's transfer family has a coarse granularity and no timestamps") {
    const auto use = [](Rig& rig) {
        std::array<VkQueueFamilyProperties, 3> families{};
        std::uint32_t count = families.size();
        vkGetPhysicalDeviceQueueFamilyProperties(rig.gpu, &count, families.data());
        CHECK(families[0].timestampValidBits == 36);
        CHECK(families[0].minImageTransferGranularity.width == 1);
        CHECK(families[2].timestampValidBits == 0);
        CHECK(families[2].minImageTransferGranularity.width == 16);
        CHECK(families[2].minImageTransferGranularity.depth == 8);
    };
    CHECK(onProfile("discrete", use).clean());
}

TEST_CASE("a copy on a transfer family has to fit its granularity") {
    const std::string profile = GENERATE("discrete", "minimum");
    const std::uint32_t side = GENERATE(2U, 4U);
    const auto use = [&](Rig& rig) {
        const Mapped from = mappedBuffer(rig, 16, coherent);
        VkImage image = unboundImage(rig, VK_FORMAT_R8G8B8A8_UNORM, VK_IMAGE_USAGE_TRANSFER_DST_BIT);
        must(vkBindImageMemory(rig.device, image, rig.memory(requirementsOf(rig, image)), 0));
        const VkBufferImageCopy region{.imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
                                       .imageExtent = {side, side, 1}};
        const auto copy = [&](VkCommandBuffer commands) {
            transition(commands, image, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_GENERAL);
            vkCmdCopyBufferToImage(commands, from.buffer, image, VK_IMAGE_LAYOUT_GENERAL, 1, &region);
        };
        rig.run(copy, profile == "discrete" ? 2 : 1);
    };
    const Run run = onProfile(profile, use);
    CHECK((side == 4 ? run.clean() : run.findings.mention("granularity")));
}

TEST_CASE("timestamps wrap within the first pair that is read, and a masked difference stays right") {
    const bool copies = GENERATE(false, true);
    const auto use = [&](Rig& rig) {
        const VkQueryPoolCreateInfo info{.sType = VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO,
                                         .queryType = VK_QUERY_TYPE_TIMESTAMP,
                                         .queryCount = 2};
        VkQueryPool pool{};
        must(vkCreateQueryPool(rig.device, &info, nullptr, &pool));
        rig.atEnd([&rig, pool] { vkDestroyQueryPool(rig.device, pool, nullptr); });
        const Mapped copied = mappedBuffer(rig, 4, coherent);
        const Mapped results = mappedBuffer(rig, 4, coherent);
        constexpr VkQueryResultFlags flags = VK_QUERY_RESULT_64_BIT | VK_QUERY_RESULT_WAIT_BIT;
        const auto measure = [&] {
            rig.run([&](VkCommandBuffer commands) {
                vkCmdResetQueryPool(commands, pool, 0, 2);
                vkCmdWriteTimestamp(commands, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, pool, 0);
            });
            rig.run([&](VkCommandBuffer commands) {
                vkCmdWriteTimestamp2(commands, VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT, pool, 1);
                if (copies) {
                    vkCmdCopyQueryPoolResults(commands, pool, 0, 2, copied.buffer, 0, 8, flags);
                    copyWords(commands, copied, results, 0, 4);
                    hostBarrier(commands);
                }
            });
            std::array<std::uint64_t, 2> ticks{};
            if (copies) {
                std::ranges::copy(std::as_bytes(results.words),
                                  std::as_writable_bytes(std::span{ticks}).begin());
            } else {
                must(vkGetQueryPoolResults(rig.device, pool, 0, 2, sizeof ticks, ticks.data(), 8, flags));
            }
            return ticks;
        };
        const auto start = std::chrono::steady_clock::now();
        const auto first = measure();
        const auto second = measure();
        const std::chrono::duration<double, std::nano> elapsed = std::chrono::steady_clock::now() - start;

        constexpr std::uint64_t mask = (std::uint64_t{1} << 36) - 1;
        CHECK(first[0] <= mask);
        CHECK(first[1] < first[0]);
        CHECK(first[1] < second[0]);
        CHECK(second[0] < second[1]);
        CHECK(static_cast<double>((second[1] - first[0]) & mask) * limitsOf(rig).timestampPeriod <=
              elapsed.count());
    };
    CHECK(onProfile("discrete", use).clean());
}

} // namespace
} // namespace steps::test
