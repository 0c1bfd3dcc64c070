#include "34_pipeline_cache/cache_format.hpp"

#include <algorithm>
#include <cstring>

namespace steps {

// [begin checksum]
std::uint64_t checksumOf(std::span<const std::uint8_t> bytes) {
    // The FNV-1a hash. It detects accidental damage, but not deliberate tampering.
    std::uint64_t hash = 0xcbf29ce484222325;
    for (const std::uint8_t byte : bytes) {
        hash = (hash ^ byte) * 0x100000001b3;
    }
    return hash;
}
// [end checksum]

Bytes packCache(std::span<const std::uint8_t> data, const vk::PhysicalDeviceProperties& gpu) {
    const CacheHeader header{
        .driverVersion = gpu.driverVersion, .dataSize = data.size(), .checksum = checksumOf(data)};
    Bytes file(sizeof(header) + data.size());
    std::memcpy(file.data(), &header, sizeof(header));
    std::ranges::copy(data, file.begin() + sizeof(header));
    return file;
}

// [begin mismatch]
std::string findMismatch(std::span<const std::uint8_t> data, const vk::PhysicalDeviceProperties& gpu) {
    if (data.size() < 32) {
        return "it has no header of Vulkan's";
    }
    // Four numbers, each with its lowest byte first on any machine, and then the UUID.
    const auto number = [&](std::size_t index) {
        const std::span<const std::uint8_t> bytes = data.subspan(4 * index, 4);
        return bytes[0] | bytes[1] << 8 | bytes[2] << 16 | std::uint32_t{bytes[3]} << 24;
    };
    if (number(0) != 32 || number(1) != VK_PIPELINE_CACHE_HEADER_VERSION_ONE) {
        return "its header is of an unknown kind";
    }
    if (number(2) != gpu.vendorID || number(3) != gpu.deviceID) {
        return "it is from another GPU";
    }
    return std::ranges::equal(data.subspan(16, VK_UUID_SIZE), gpu.pipelineCacheUUID)
               ? ""
               : "it is from another driver";
}
// [end mismatch]

// [begin fault]
std::string findFault(std::span<const std::uint8_t> file, const vk::PhysicalDeviceProperties& gpu) {
    CacheHeader header;
    if (file.size() < sizeof(header)) {
        return file.empty() ? "it is empty" : "it is cut short";
    }
    std::memcpy(&header, file.data(), sizeof(header));
    const std::span<const std::uint8_t> data = file.subspan(sizeof(header));
    if (header.magic != CacheHeader{}.magic || header.formatVersion != CacheHeader{}.formatVersion) {
        return "it is not in a format that this program knows";
    }
    if (data.size() < header.dataSize) {
        return "it is cut short";
    }
    if (data.size() > header.dataSize || checksumOf(data) != header.checksum) {
        return "it is corrupt";
    }
    return header.driverVersion == gpu.driverVersion ? findMismatch(data, gpu) : "it is from another driver";
}
// [end fault]

} // namespace steps
