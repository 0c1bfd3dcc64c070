// The values that profiles hold. Vulkan's own names stand for enums and flags.
#pragma once

#include "formats/toml_fields.hpp"

#include <optional>

namespace steps::simulator {

/// Nothing where the key is absent.
std::optional<Fields> readTable(const Fields& fields, std::string_view key);
bool readBoolean(const Fields& fields, std::string_view key, bool whereAbsent = false);

/// `type` is as in "VkFormat" or "VkQueueFlagBits", and `name` was found under `key`.
std::uint64_t valueNamed(const Fields& fields, std::string_view key, std::string_view type,
                         std::string_view name);
std::uint64_t readEnum(const Fields& fields, std::string_view key, std::string_view type);
/// From a list of names. It is 0 where the key is absent.
std::uint64_t readFlags(const Fields& fields, std::string_view key, std::string_view type);

} // namespace steps::simulator
