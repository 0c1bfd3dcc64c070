#include "34_pipeline_cache/cache_file.hpp"

#include "common/files.hpp"
#include "common/log.hpp"

#include <fmt/format.h>

namespace steps {

std::filesystem::path cacheFileIn(const std::filesystem::path& folder,
                                  const vk::PhysicalDeviceProperties& gpu) {
    return folder / fmt::format("pipelines-{:04x}-{:04x}.cache", gpu.vendorID, gpu.deviceID);
}

// [begin load]
Bytes loadCacheData(const std::filesystem::path& file, const vk::PhysicalDeviceProperties& gpu) {
    try {
        if (!std::filesystem::exists(file)) {
            return {};
        }
        const Bytes bytes = readBytes(file, /*most=*/std::uintmax_t{1} << 30);
        const std::string fault = findFault(bytes, gpu);
        if (fault.empty()) {
            return {bytes.begin() + sizeof(CacheHeader), bytes.end()};
        }
        logNotice(fmt::format("{} is ignored, since {}.", file.string(), fault));
    } catch (const std::exception& error) {
        logNotice(fmt::format("the cache is ignored: {}", error.what()));
    }
    return {};
}
// [end load]

// [begin create]
vk::raii::PipelineCache createCache(const Gpu& gpu, std::span<const std::uint8_t> data) {
    return gpu.device.createPipelineCache({.initialDataSize = data.size(), .pInitialData = data.data()});
}
// [end create]

// [begin save]
void saveCacheData(const std::filesystem::path& file, std::span<const std::uint8_t> data,
                   const vk::PhysicalDeviceProperties& gpu) {
    const Bytes bytes = packCache(data, gpu);
    try {
        std::filesystem::create_directories(file.parent_path());
        replaceFile(file, std::string{bytes.begin(), bytes.end()});
    } catch (const std::exception& error) {
        logNotice(fmt::format("the cache is not saved: {}", error.what()));
    }
}
// [end save]

} // namespace steps
