#include "challenge/tile_cache.hpp"

namespace steps {

TileCache::TileCache(const Gpu& gpu, const TargetFormats& formats, std::size_t framesInFlight,
                     std::uint32_t tileCount, std::uint32_t threadCount)
    : formats_{formats}, slots_(framesInFlight), workers_{threadCount} {
    for (std::vector<Entry>& entries : slots_) {
        entries.resize(tileCount);
        for (Entry& entry : entries) {
            entry.commands.pool = gpu.device.createCommandPool({.queueFamilyIndex = gpu.families.graphics});
            entry.commands.buffer = allocateSecondary(gpu, *entry.commands.pool);
        }
    }
}

std::vector<vk::CommandBuffer> TileCache::update(std::size_t slot, std::span<const std::uint64_t> versions,
                                                 const TileRecorder& recordTile) {
    std::vector<Entry>& entries = slots_.at(slot);
    std::vector<vk::CommandBuffer> handles(entries.size());
    std::vector<std::uint32_t> stale;
    for (std::uint32_t tile = 0; tile < entries.size(); ++tile) {
        handles[tile] = *entries[tile].commands.buffer;
        if (entries[tile].version != versions[tile]) {
            stale.push_back(tile);
        }
    }
    // The threads share out the stale tiles, and not all tiles, or one thread might get all the work.
    workers_.run([&](std::uint32_t thread) {
        for (std::size_t index = thread; index < stale.size(); index += workers_.count()) {
            const std::uint32_t tile = stale[index];
            Entry& entry = entries[tile];
            // Until the new recording is whole, the buffer holds no version at all.
            entry.version.reset();
            entry.commands.pool.reset();
            // It runs many times, but only in this slot's frames, so never twice at once.
            beginSecondary(entry.commands.buffer, formats_, {});
            recordTile(entry.commands.buffer, tile);
            entry.commands.buffer.end();
            entry.version = versions[tile];
        }
    });
    return handles;
}

} // namespace steps
