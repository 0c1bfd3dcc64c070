// Six passes of six bits, with keys and values packed in pairs, and the older form of barrier.
#include "radix_sort/sort.hpp"

#include "07_commands/commands.hpp"
#include "13_compute_pipeline/compute_pipeline.hpp"
#include "16_push_constants/constants.hpp"
#include "27_storage_buffers/storage.hpp"
#include "38_compute_patterns/scan.hpp"
#include "shaders/sort_count.comp.h"   // shaders::sortCountComp
#include "shaders/sort_scatter.comp.h" // shaders::sortScatterComp

#include <array>

namespace steps {

void sortPairs(const Gpu& gpu, const SortJob& job) {
    if (job.count < 2) {
        return;
    }
    const std::uint32_t blocks = groupCount(job.count, 768);
    const Buffer pairs =
        createBuffer(gpu, vk::DeviceSize{8} * job.count, vk::BufferUsageFlagBits::eStorageBuffer, gpuOnly);
    const Buffer table = createBuffer(
        gpu, vk::DeviceSize{256} * blocks,
        vk::BufferUsageFlagBits::eStorageBuffer | vk::BufferUsageFlagBits::eTransferDst, gpuOnly);
    const Scan scan{gpu, table, 64 * blocks, GroupMethod::sharedMemory};

    Kernel count{gpu, shaders::sortCountComp, std::vector(3, vk::DescriptorType::eStorageBuffer), 8};
    Kernel scatter{gpu, shaders::sortScatterComp, std::vector(4, vk::DescriptorType::eStorageBuffer), 8};
    const vk::DescriptorSet countSet = count.allocateSet();
    const vk::DescriptorSet scatterSet = scatter.allocateSet();
    for (const vk::DescriptorSet set : {countSet, scatterSet}) {
        writeStorageBuffer(gpu, set, 0, job.keys);
        writeStorageBuffer(gpu, set, 1, pairs);
    }
    writeStorageBuffer(gpu, countSet, 2, table);
    writeStorageBuffer(gpu, scatterSet, 2, scan.sums());
    writeStorageBuffer(gpu, scatterSet, 3, job.values);

    runOnce(gpu, [&](const vk::raii::CommandBuffer& commands) {
        const auto wait = [&] {
            constexpr auto stages =
                vk::PipelineStageFlagBits::eComputeShader | vk::PipelineStageFlagBits::eTransfer;
            commands.pipelineBarrier(stages, stages, {},
                                     vk::MemoryBarrier{.srcAccessMask = vk::AccessFlagBits::eMemoryWrite,
                                                       .dstAccessMask = vk::AccessFlagBits::eMemoryRead |
                                                                        vk::AccessFlagBits::eMemoryWrite},
                                     {}, {});
        };
        for (std::uint32_t pass = 0; pass < 6; ++pass) {
            const std::array constants{pass, job.count};
            if (pass > 0) {
                wait();
            }
            commands.fillBuffer(*table.handle, 0, VK_WHOLE_SIZE, 0);
            wait();
            count.dispatch(commands, countSet, {.width = 1, .height = blocks}, bytesOf(constants));
            scan.record(commands);
            wait();
            scatter.dispatch(commands, scatterSet, {.width = 1, .height = blocks}, bytesOf(constants));
        }
    });
}

} // namespace steps
