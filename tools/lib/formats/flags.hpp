// Values of flags that several verbs share.
#pragma once

#include "common/error.hpp"
#include "formats/text.hpp"

#include <fmt/format.h>

namespace steps {

/// CLI11's own conversion would read 010 as 8.
inline std::uint64_t numberFor(const std::string& flag, const std::string& text, std::uint64_t least,
                               std::uint64_t most = UINT64_MAX) {
    const std::optional<std::uint64_t> number = parseWholeNumber(text);
    if (!number || *number < least || *number > most) {
        const std::string range = most == UINT64_MAX ? fmt::format("of {} or more", least)
                                                     : fmt::format("from {} to {}", least, most);
        throw Error{fmt::format("{} needs a whole number {}, not '{}'.", flag, range, text), exitUsage};
    }
    return *number;
}

/// One of several parts of a job, counted from 1.
struct Shard {
    std::size_t number = 1;
    std::size_t count = 1;
};

/// From the value of --shard. An empty one means the whole.
inline Shard parseShard(const std::string& text) {
    const std::vector<std::string> parts = split(text.empty() ? "1/1" : text, '/');
    const Shard shard{.number = parseWholeNumber(parts.front()).value_or(0),
                      .count = parts.size() == 2 ? parseWholeNumber(parts.back()).value_or(0) : 0};
    if (shard.number < 1 || shard.number > shard.count || shard.count > 100'000) {
        throw Error{"--shard needs I/N, with I from 1 to N, as in 2/8. It got '" + text + "'.", exitUsage};
    }
    return shard;
}

} // namespace steps
