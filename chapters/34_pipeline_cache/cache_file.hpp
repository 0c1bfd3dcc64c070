#pragma once

#include "05_device/gpu.hpp"
#include "34_pipeline_cache/cache_format.hpp"

#include <filesystem>

namespace steps {

/// Each GPU has a file of its own, so that two in one machine do not keep replacing each other's.
std::filesystem::path cacheFileIn(const std::filesystem::path& folder,
                                  const vk::PhysicalDeviceProperties& gpu);

/// The driver's data. It is empty where there is no file, and with a notice where there is one that will not
/// do.
Bytes loadCacheData(const std::filesystem::path& file, const vk::PhysicalDeviceProperties& gpu);

vk::raii::PipelineCache createCache(const Gpu& gpu, std::span<const std::uint8_t> data);

/// Whatever happens meanwhile, the file is the old one or the new one. A failure is only a notice.
void saveCacheData(const std::filesystem::path& file, std::span<const std::uint8_t> data,
                   const vk::PhysicalDeviceProperties& gpu);

} // namespace steps
