#pragma once

#include "layer.hpp"

namespace steps::simulator {

/// How the driver is asked for each result, whatever form the program wants.
struct QueryReading {
    std::uint64_t ticks = 0;
    std::uint64_t available = 0;
};

struct QueryRequest {
    VkQueryPool pool{};
    std::uint32_t first = 0;
    std::uint32_t count = 0;
    VkQueryResultFlags flags = 0;

    [[nodiscard]] VkQueryResultFlags driverFlags() const {
        return flags | VK_QUERY_RESULT_64_BIT | VK_QUERY_RESULT_WITH_AVAILABILITY_BIT;
    }
    [[nodiscard]] std::size_t numberSize() const { return (flags & VK_QUERY_RESULT_64_BIT) != 0 ? 8 : 4; }
    [[nodiscard]] bool wantsAvailability() const {
        return (flags & VK_QUERY_RESULT_WITH_AVAILABILITY_BIT) != 0;
    }
};

bool holdsTimestamps(const Device& device, VkQueryPool pool);
/// Writes the driver's readings as the profile's counter has them, in the form that the program asked for.
void deliverTimestamps(const Device& device, const QueryRequest& request, std::span<QueryReading> readings,
                       std::byte* out, VkDeviceSize stride);

const Dispatch& belowTimestamps(const void* handle);
/// They belong to Stage::timestamps.
Hooks timestampCopyHooks();

} // namespace steps::simulator
