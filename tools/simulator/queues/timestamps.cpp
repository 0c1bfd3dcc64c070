// Timestamps with fewer valid bits than the driver's. A real counter wraps after minutes or hours. This one
// starts where it wraps right after the earliest timestamp that the program reads first, so that even a run
// of one frame has a pair on both sides. It never jumps again, so every masked difference is the true one.
#include "queues/timestamps.hpp"

#include "helpers.hpp"
#include "report.hpp"
#include "resources/objects.hpp"
#include "settings.hpp"

#include <fmt/format.h>

#include <cstring>

namespace steps::simulator {
namespace {

/// The valid bits of the family that writes each query. Multiview writes the next few too.
struct TimestampPool {
    std::map<std::uint32_t, std::uint32_t, std::greater<>> bits;
};

/// A device has one, under the number 0, from its first reading on.
struct Counter {
    std::uint64_t lastBeforeWrap = 0;
};

std::mutex timestampsMutex;

std::uint32_t mostBitsThatWrap() {
    std::uint32_t most = 0;
    for (const Family& family : profile().gpu.families) {
        most = std::max(most, family.timestampBits % 64);
    }
    return most;
}

std::uint64_t onCounter(const Counter& counter, std::uint64_t ticks, std::uint32_t bits) {
    const std::uint64_t shifted =
        ticks - counter.lastBeforeWrap - 1 + (std::uint64_t{1} << mostBitsThatWrap());
    return bits == 0 ? 0 : shifted & (UINT64_MAX >> (64 - bits));
}

/// Needs the mutex. `earliest` counts only the first time.
const Counter& counterOf(const Device& device, std::uint64_t earliest) {
    const Counter* counter = recall<Counter>(&device, 0);
    return counter != nullptr ? *counter : remember(&device, 0, Counter{earliest});
}

void wrap(const Device& device, const QueryRequest& request, std::span<QueryReading> readings) {
    const std::lock_guard lock{timestampsMutex};
    const TimestampPool* pool = recall<TimestampPool>(&device, request.pool);
    // Under multiview, the queries after the first may hold zero.
    const auto isTime = [](const QueryReading& reading) {
        return reading.available != 0 && reading.ticks != 0;
    };
    std::uint64_t earliest = UINT64_MAX;
    for (const QueryReading& reading : readings) {
        earliest = isTime(reading) ? std::min(earliest, reading.ticks) : earliest;
    }
    for (std::uint32_t index = 0; pool != nullptr && index < readings.size(); ++index) {
        const auto writer = pool->bits.lower_bound(request.first + index);
        if (QueryReading& reading = readings[index]; isTime(reading) && writer != pool->bits.end()) {
            const Counter& counter = counterOf(device, earliest);
            if (writer->second < 64 && reading.ticks > counter.lastBeforeWrap) {
                reportHint(
                    "timestamp-wrap",
                    fmt::format("Timestamps have {} valid bits here, and their counter wrapped around to "
                                "zero between two that the program read.",
                                writer->second));
            }
            reading.ticks = onCounter(counter, reading.ticks, writer->second);
        }
    }
}

template <auto Write, typename StageMask>
VKAPI_ATTR void VKAPI_CALL noteWriter(VkCommandBuffer commands, StageMask stage, VkQueryPool pool,
                                      std::uint32_t query) {
    const std::uint32_t family =
        objectOf<CommandsObject>(commands, commands).value_or(CommandsObject{}).family;
    if (TimestampPool* timestamps = recall<TimestampPool>(&deviceOf(commands), pool)) {
        const std::lock_guard lock{timestampsMutex};
        timestamps->bits[query] = profile().gpu.families[family].timestampBits;
    }
    (belowTimestamps(commands).*Write)(commands, stage, pool, query);
}

VKAPI_ATTR VkResult VKAPI_CALL createQueryPool(VkDevice device, const VkQueryPoolCreateInfo* info,
                                               const VkAllocationCallbacks* allocator, VkQueryPool* pool) {
    const VkResult result = belowTimestamps(device).vkCreateQueryPool(device, info, allocator, pool);
    if (result == VK_SUCCESS && info->queryType == VK_QUERY_TYPE_TIMESTAMP) {
        remember<TimestampPool>(&deviceOf(device), *pool);
    }
    return result;
}

VKAPI_ATTR VkResult VKAPI_CALL getResults(VkDevice device, VkQueryPool pool, std::uint32_t first,
                                          std::uint32_t count, std::size_t size, void* data,
                                          VkDeviceSize stride, VkQueryResultFlags flags) {
    const Dispatch& vk = belowTimestamps(device);
    if (!holdsTimestamps(deviceOf(device), pool) || count == 0) {
        return vk.vkGetQueryPoolResults(device, pool, first, count, size, data, stride, flags);
    }
    const QueryRequest request{pool, first, count, flags};
    std::vector<QueryReading> readings(count);
    const VkResult result =
        vk.vkGetQueryPoolResults(device, pool, first, count, count * sizeof(QueryReading), readings.data(),
                                 sizeof(QueryReading), request.driverFlags());
    if (result >= 0) {
        deliverTimestamps(deviceOf(device), request, readings, static_cast<std::byte*>(data), stride);
    }
    return result;
}

template <auto Get, typename Info>
VKAPI_ATTR VkResult VKAPI_CALL calibrate(VkDevice device, std::uint32_t count, const Info* infos,
                                         std::uint64_t* ticks, std::uint64_t* deviation) {
    const VkResult result = (belowTimestamps(device).*Get)(device, count, infos, ticks, deviation);
    const std::uint32_t bits =
        std::ranges::max(profile().gpu.families, {}, &Family::timestampBits).timestampBits;
    const std::lock_guard lock{timestampsMutex};
    for (std::uint32_t index = 0; result == VK_SUCCESS && index < count; ++index) {
        if (infos[index].timeDomain == VK_TIME_DOMAIN_DEVICE_EXT) {
            ticks[index] = onCounter(counterOf(deviceOf(device), ticks[index]), ticks[index], bits);
        }
    }
    return result;
}

} // namespace

const Dispatch& belowTimestamps(const void* handle) {
    return stackOf(handle).below(Stage::timestamps);
}

bool holdsTimestamps(const Device& device, VkQueryPool pool) {
    return recall<TimestampPool>(&device, pool) != nullptr;
}

void deliverTimestamps(const Device& device, const QueryRequest& request, std::span<QueryReading> readings,
                       std::byte* out, VkDeviceSize stride) {
    wrap(device, request, readings);
    const auto store = [&](std::byte* address, std::uint64_t number) {
        const auto narrow = static_cast<std::uint32_t>(number);
        std::memcpy(address, request.numberSize() == 8 ? static_cast<const void*>(&number) : &narrow,
                    request.numberSize());
    };
    for (std::size_t index = 0; index < readings.size(); ++index) {
        if (readings[index].available != 0) {
            store(out + index * stride, readings[index].ticks);
        }
        if (request.wantsAvailability()) {
            store(out + index * stride + request.numberSize(), readings[index].available);
        }
    }
}

Hooks timestampHooks() {
    if (mostBitsThatWrap() == 0) {
        return {};
    }
    const Hooks readings{
        STEPS_HOOK(vkCreateQueryPool, createQueryPool),
        STEPS_FORGET_ON(vkDestroyQueryPool, Stage::timestamps, TimestampPool),
        STEPS_HOOK(vkCmdWriteTimestamp, noteWriter<&Dispatch::vkCmdWriteTimestamp>),
        STEPS_HOOK(vkCmdWriteTimestamp2, noteWriter<&Dispatch::vkCmdWriteTimestamp2>),
        STEPS_HOOK(vkGetQueryPoolResults, getResults),
#ifdef VK_KHR_calibrated_timestamps
        STEPS_HOOK(vkGetCalibratedTimestampsKHR, calibrate<&Dispatch::vkGetCalibratedTimestampsKHR>),
#else
        STEPS_HOOK(vkGetCalibratedTimestampsEXT, calibrate<&Dispatch::vkGetCalibratedTimestampsEXT>),
#endif
    };
    return joined(readings, timestampCopyHooks());
}

} // namespace steps::simulator
