// Two ways to use a buffer, for the tests of `ownership` and `unflushed`.
#pragma once

#include "observed.hpp"
#include "pipelines.hpp"
#include "resources.hpp"

#include <algorithm>

namespace steps::test {

/// With these commands, the GPU reads a buffer.
inline void checkFlushIsNeeded(const std::function<void(Rig&, VkCommandBuffer, VkBuffer)>& read,
                               const Extras& extras = {}) {
    for (const bool flushes : {true, false}) {
        const auto use = [&](Rig& rig) {
            const Mapped data = mappedBuffer(rig, 64, mappable);
            std::ranges::fill(data.words, 0);
            if (flushes) {
                flushWords(rig, data, 0, 64);
            }
            rig.run([&](VkCommandBuffer commands) { read(rig, commands, data.buffer); });
        };
        const Run run = onProfile("mobile", use, {}, extras);
        CHECK(idsOf(run) == (flushes ? "" : "SIMULATOR-unflushed "));
    }
}

/// Copies a query's result on the family for compute, and reads it on `reader`.
inline void passQueryResult(Rig& rig, std::uint32_t reader) {
    const VkQueryPoolCreateInfo info{.sType = VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO,
                                     .queryType = VK_QUERY_TYPE_TIMESTAMP,
                                     .queryCount = 1};
    const auto pool = make<VkQueryPool>(rig, info, vkCreateQueryPool, vkDestroyQueryPool);
    const Mapped from = mappedBuffer(rig, 1, coherent);
    const Mapped to = mappedBuffer(rig, 1, coherent);
    const auto write = [&](VkCommandBuffer commands) {
        vkCmdResetQueryPool(commands, pool, 0, 1);
        vkCmdWriteTimestamp(commands, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, pool, 0);
        vkCmdCopyQueryPoolResults(commands, pool, 0, 1, from.buffer, 0, 4, VK_QUERY_RESULT_WAIT_BIT);
    };
    rig.run(write, 1);
    rig.run([&](VkCommandBuffer commands) { copyWords(commands, from, to, 0, 1); }, reader);
}

} // namespace steps::test
